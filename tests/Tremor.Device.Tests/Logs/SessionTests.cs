using Tremor.Analysis.Logs;
using Tremor.Analysis.Recordings;
using Tremor.Boards.Virtual.Chips;
using Tremor.Boards.Virtual.Platform;
using Tremor.Device.Settings;
using Tremor.Firmware.Tests;
using Tremor.Protocol;
using Tremor.Protocol.Settings;

namespace Tremor.Device.Tests.Logs;

/// <summary>What the firmware logs, read back and held against what really happened on the board.</summary>
public class SessionTests
{
    private static readonly Dictionary<int, float> NoChanges = [];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Replay_is_exact_through_changes_stalls_a_timer_wrap_and_drifting_sensors(bool sharesClock)
    {
        var card = new MemoryMedium();
        var rig = Rig.Stimulating(new() { Card = card, FirstStamp = int.MaxValue - 5_000_000, IsSensorClockConnected = sharesClock }, (DeviceRows.Hand + DeviceRows.SlopeOffset + 1, 0.001f));
        rig.Set((EstimatorRows.CdfTheta, 0.98f));
        foreach (int stallMilliseconds in (int[])[15, 60, 200])
        {
            rig.Run(0.5);
            rig.Board.Clock.Stall(stallMilliseconds * 1000);
        }

        rig.Client.SetSettings(SettingText.Preset(Presets.Published), save: true);
        rig.Run(2);
        rig.Logs().Stop();

        Assert.All(Replay(card.Log(1), NoChanges), Assert.True);
        Assert.Contains(false, Replay(card.Log(1), new() { [DeviceRows.Hand + DeviceRows.BiasOffset + 1] = 0.01f }));
        var survey = LogSurvey.Of(Cards.Read(card.Log(1)));
        Assert.Equal(2, survey.Runs.Count);
        Assert.Contains(survey.Timeline.Events, happened => happened is { Kind: TimelineEventKind.SettingsChange, Text: "cdf.theta=0.98" });
        TimelineEvent gap = Assert.Single(survey.Timeline.Events, happened => happened.Text.StartsWith("gap", StringComparison.Ordinal));
        Assert.InRange(gap.EndSeconds - gap.StartSeconds, 0.2, 0.23);
    }

    [Fact]
    public void A_rest_in_doubt_is_in_the_timeline_and_is_no_fault()
    {
        var card = new MemoryMedium();
        var rig = Rig.InDoubt(new() { Card = card });
        rig.Run(11);
        rig.Client.Stop();
        rig.Logs().Stop();

        IReadOnlyList<TimelineEvent> events = LogSurvey.Of(Cards.Read(card.Log(1))).Timeline.Events;
        TimelineEvent rest = Assert.Single(events, happened => happened.Text.StartsWith("resting: stimulation may", StringComparison.Ordinal));
        Assert.Equal(10, rest.EndSeconds - rest.StartSeconds, 0.1);
        Assert.DoesNotContain(events, happened => happened.Kind == TimelineEventKind.Fault && happened.StartSeconds >= rest.StartSeconds - 1);
    }

    [Fact]
    public void Replay_with_other_gains_gives_what_a_device_with_those_gains_logs()
    {
        static byte[] Record(Dictionary<int, float> changes)
        {
            var card = new MemoryMedium();
            var rig = new Rig(new() { Card = card });
            rig.Client.SetSettings(changes, save: false);
            rig.Logs().Start();
            rig.Run(3);
            rig.Logs().Stop();
            return card.Log(1);
        }

        Dictionary<int, float> other = new() { [EstimatorRows.CdfTheta] = 0.95f };
        (LogReader original, LogReader expected) = (Cards.Read(Record(new() { [EstimatorRows.CdfTheta] = 0.98f })), Cards.Read(Record(other)));
        var replay = new LogReplay(other);
        while (original.MoveNext() && expected.MoveNext())
        {
            replay.Process(original);
            Assert.True(replay.Reproduces(expected.Cycle));
        }

        Assert.True(original.CycleCount > 290);
    }

    [Fact]
    public void The_log_holds_every_pulse_the_dose_and_the_fault()
    {
        var card = new MemoryMedium();
        var rig = Rig.Stimulating(new() { Card = card }, (DeviceRows.DoseLimitSeconds, 10));
        rig.Run(2);
        rig.Board.FallenHandSensorForce = new(0, 9.81f, 0);
        for (int tries = 0; tries < 50 && rig.Status.State == DeviceState.Armed; tries++)
        {
            rig.Run(0.1);
        }

        (Reason fault, int dosePercent) = (rig.Status.Fault, rig.Status.DosePercent);
        rig.Logs().Stop();

        LogReader log = Cards.Read(card.Log(1));
        Queue<SkinPulse> felt = new(rig.Pulses);
        while (log.MoveNext())
        {
            if (log.Cycle.CurrentMicroamps > 0)
            {
                SkinPulse pulse = felt.Dequeue();
                Assert.Equal(pulse.Muscle, log.Cycle.Muscle);
                Assert.Equal(pulse.Milliamps, log.Cycle.CurrentMicroamps / 1000.0, 0.02);
                Assert.Equal(pulse.TimeMicroseconds, log.Cycle.TimeMicroseconds + log.Cycle.PulseDelayMicroseconds, 200.0);
            }
        }

        Assert.Empty(felt);
        Timeline timeline = LogSurvey.Of(Cards.Read(card.Log(1))).Timeline;
        Assert.Equal((Reason.SensorFellOff, "sensor fell off"), (fault, Assert.Single(timeline.Events, happened => happened.Kind == TimelineEventKind.Fault).Text));
        Assert.Contains(timeline.Events, happened => happened.Kind == TimelineEventKind.Stimulation);
        Assert.True(dosePercent > 3);
        Assert.Equal(dosePercent, timeline.Series.Single(series => series.Name == "Dose").Values[^1], 1f);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_samples_follow_the_simulated_wrist_in_time_and_size(bool sharesClock)
    {
        var card = new MemoryMedium();
        var rig = new Rig(new() { Card = card, IsSensorClockConnected = sharesClock });
        Dictionary<long, double> truth = [];
        rig.Board.Clock.Stepping += () => truth[rig.NowMicroseconds / 1000] = rig.Wearer.RateRadPerSec;
        rig.Calibrate();
        rig.Logs().Start();
        rig.Run(5);
        rig.Logs().Stop();

        LogReader log = Cards.Read(card.Log(1));
        var samples = new LogSamples(log, LogSurvey.Of(Cards.Read(card.Log(1))).Runs);
        double errors = 0, squares = 0;
        while (samples.MoveNext())
        {
            double expected = truth[(long)((log.Cycle.TimeMicroseconds / 1e3) + (1000 * (samples.TimeSeconds - log.TimeSeconds)))];
            (errors, squares) = (errors + Math.Pow(samples.WristRateRadPerSec - expected, 2), squares + (expected * expected));
        }

        // At 4 Hz, each millisecond of misplacement adds 2.5 %.
        Assert.InRange(Math.Sqrt(errors / squares), 0, 0.1);
    }

    private static List<bool> Replay(byte[] bytes, Dictionary<int, float> changes)
    {
        (LogReader log, LogReplay replay, List<bool> matches) = (Cards.Read(bytes), new(changes), []);
        while (log.MoveNext())
        {
            replay.Process(log);
            matches.Add(replay.HasDeviceState && replay.Reproduces(log.Cycle));
        }

        return matches;
    }
}
