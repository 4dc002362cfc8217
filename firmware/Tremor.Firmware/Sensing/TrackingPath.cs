using Tremor.Dsp.Estimation;
using Tremor.Hal.Sensors;
using Tremor.Protocol;
using Tremor.Protocol.Settings;

namespace Tremor.Firmware.Sensing;

/// <summary>From FIFO packets to the tremor estimate. It depends only on what a log holds, so a replay is exact.</summary>
internal sealed class TrackingPath
{
    public readonly WristRate Rate = new();
    public readonly TremorEstimator Estimator = new();
    public BlockVerdict Verdict;

    /// <summary>How many samples the filters coasted over in this cycle, before the ones they took.</summary>
    public int SkippedSamples;

    private readonly EstimatorSettings _settings = new();

    /// <param name="values">The settings, read only if <paramref name="marks"/> says that they changed.</param>
    /// <returns>How many samples the filters took.</returns>
    public int Process(PacketBlock hand, PacketBlock forearm, int lostSamples, CycleMarks marks, float[] values)
    {
        // With new settings, the cycle's budget goes on them instead of the samples.
        WristRate rate = Rate;
        Verdict = (marks & CycleMarks.Reconfigured) == 0 ? rate.Process(hand, forearm) : Reconfigure(values, (marks & CycleMarks.Restarted) != 0);
        int count = rate.Count;
        if ((SkippedSamples = lostSamples + hand.Count - count) > 0)
        {
            Estimator.Skip(SkippedSamples);
        }

        Estimator.Process(rate.RadPerSec, count);
        return count;
    }

    private BlockVerdict Reconfigure(float[] values, bool restarts)
    {
        Rate.Configure(values, restarts);
        EstimatorRows.Read(values, _settings);
        Estimator.Configure(_settings);
        Rate.IsSparing = Estimator.IsCostly;
        if (restarts)
        {
            Estimator.Reset();
        }

        return BlockVerdict.Empty;
    }
}
