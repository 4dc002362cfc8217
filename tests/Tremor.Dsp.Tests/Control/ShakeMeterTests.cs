using Tremor.Dsp.Control;

namespace Tremor.Dsp.Tests.Control;

public class ShakeMeterTests
{
    [Theory]
    [InlineData(0, 4)]
    [InlineData(2, 4)]
    [InlineData(2, 9)]
    public void At_the_tremors_frequency_both_powers_are_mean_squares(int law, float hz)
    {
        (double seen, double driven) = Powers((ControlLaw)law, hz, hz);
        Assert.Equal(2 * 2 / 2.0, seen, 0.02);
        Assert.Equal(3 * 0.1 * 3 * 0.1 / 2, driven, 0.0005);
    }

    [Theory]
    [InlineData(0.5f)]
    [InlineData(20)]
    public void A_slow_pull_or_a_buzz_does_not_pass_for_cancelled_tremor(float hz) =>
        Assert.InRange(Powers(ControlLaw.ModelBased, 6, hz).Driven / Powers(ControlLaw.ModelBased, 6, 6).Driven, 0, 0.01);

    /// <summary>The means over 4 s, for a rate of amplitude 2 and a drive of 0.1 on a wrist whose response is 3.</summary>
    private static (double Seen, double Driven) Powers(ControlLaw law, float tremorHz, float hz)
    {
        var meter = new ShakeMeter();
        meter.Configure(new() { Law = law, TremorHz = tremorHz, ResponseRadPerSec = 3 });
        (double seen, double driven) = (0, 0);
        for (int beat = -200; beat < 200; beat++)
        {
            float wave = MathF.Sin(MathF.Tau * hz * beat / 50);
            meter.Process(2 * wave, 0.1f * wave);
            (seen, driven) = beat < 0 ? (0, 0) : (seen + meter.SteadyPower / 200, driven + meter.DrivenPower / 200);
        }

        return (seen, driven);
    }
}
