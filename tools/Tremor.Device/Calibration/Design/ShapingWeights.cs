using Tremor.Analysis.Signals;
using Tremor.Device.Calibration.Model;
using static Tremor.Device.Calibration.Design.FrequencyGrid;

namespace Tremor.Device.Calibration.Design;

/// <summary>What a design pays for, beside the tremor that it leaves.</summary>
/// <param name="Distortion">For changing voluntary motion.</param>
/// <param name="Faster">For the tremor that it would leave if the frequency rose, and <paramref name="Slower"/> if it fell.</param>
/// <param name="Margin">For coming closer to instability than it should.</param>
/// <param name="ChangedMargin">How close it should come on a changed wrist.</param>
internal readonly record struct ShapingPrices(double Distortion, double Faster, double Slower, double Margin, double ChangedMargin)
{
    public static ShapingPrices Usual => new(0.5, 0.02, 0.02, 0.15, StabilityMargins.Required.Changed);
}

/// <summary>How much each frequency of the grid counts in each part of a design's cost. All are powers, as shares of the unaided tremor's.</summary>
internal sealed class ShapingWeights
{
    /// <summary>A change of 1.5 Hz, with the drift on top.</summary>
    public const double FrequencyChangeHz = 2;

    /// <summary>Over minutes, tremor drifts by about this much more than a calibration shows.</summary>
    private const double DriftHz = 0.3;

    /// <summary>The gyroscopes' noise and slow error, with room for a loose strap.</summary>
    private const double NoiseRadPerSec = 0.002;
    private const double BiasRadPerSec = 0.025;

    /// <summary>The newest sample's age varies by about this much, which turns the wrist's acceleration into noise.</summary>
    private const double JitterSeconds = 0.0004;

    /// <summary>About how much of the tremor's acceleration is left, and about how much of the drive is clipped.</summary>
    private const double LeftShare = 0.3;
    private const double ClippedShare = 0.3;

    /// <summary>For each rad² of sway below 2 Hz, each unit of squared drive, and the squared loop gain through the ripple.</summary>
    private const double NoisySwayPrice = 30;
    private const double EffortPrice = 0.01;
    private const double RipplePrice = 0.1;

    public ShapingWeights(WristModel wrist, TremorSample tremor, double workingPull)
    {
        Spectrum spectrum = Welch.Estimate(tremor.PullRadPerSec2, WristModel.CycleHz, 400);
        double Measured(double hz) => hz < 0 ? 0 : spectrum.Power(hz - 0.2, hz + 0.2) / 0.4;
        double Expected(double hz) => 0.5 * Measured(hz) + 0.25 * (Measured(hz - DriftHz) + Measured(hz + DriftHz));
        double Shaking(double hz, double pull, double shiftHz) => Expected(hz - shiftHz) * SquaredSize(wrist.JointResponse(hz, pull));
        double Unaided(double shiftHz) => Powers(hz => Band(hz) * Shaking(hz, 0, shiftHz)).Sum();
        double[] Left(double shiftHz, double unaided) => Powers(hz => Band(hz) * Shaking(hz, workingPull, shiftHz) / unaided);

        double unaided = Unaided(0);
        Tremor = Left(0, unaided);
        Faster = Left(FrequencyChangeHz, Unaided(FrequencyChangeHz));
        Slower = Left(-FrequencyChangeHz, Unaided(-FrequencyChangeHz));

        // Noise at any frequency reaches the pulses, and their 50 Hz beat folds the highest onto the lowest, where the wrist is soft.
        double noise = (Math.Pow(NoiseRadPerSec, 2) + Math.Pow(JitterSeconds * LeftShare * tremor.FundamentalRadPerSec2, 2)) / 50;
        double Moved(double hz) => noise * SquaredSize(wrist.Response(hz, workingPull))
            * (Band(hz) / unaided + NoisySwayPrice / (1 + Math.Pow(hz / 2, 8)) / Math.Pow(Math.Tau * hz + 0.01, 2));

        // The pulses' own 50 Hz ripple folds onto 0 Hz too. A millisecond turns its phase by 18°, so no loop may rely on it.
        double Ripple(double hz) => hz < 25 ? 0 : RipplePrice * SquaredSize(wrist.Response(hz, workingPull)) / (1 + Math.Pow(50 - hz, 2));
        Effort = Powers(hz => EffortPrice * (Shaking(hz, workingPull, 0) + noise) + Moved(Math.Min(hz, 50 - hz)) + Ripple(hz));

        // A square wave's fundamental is 4/π of its height, and the tremor's size varies by about a third.
        double reach = 4 / Math.PI * new[] { wrist.Flexor, wrist.Extensor }.Average(muscle => muscle.PullRadPerSec2 * muscle.Recruitment(muscle.ComfortMilliamps));
        double Clipped(double hz) => 0.3 * Math.Min(3, Math.Pow(tremor.FundamentalRadPerSec2 * (1 + Math.Pow(Math.Tau * hz * wrist.ActivationSeconds, 2)) / reach, 3));
        (ClippedTime, ClippedTimeIfFaster) = (Clipped(tremor.FrequencyHz), Clipped(tremor.FrequencyHz + FrequencyChangeHz));

        // Roughly the spectrum of a reach of about a second.
        Voluntary = Powers(hz => 2.5 / (1 + Math.Pow(hz / 0.35, 2)) / (1 + Math.Pow(hz, 6)));

        // The comfort limits clip the drive, and one muscle sooner than the other. That shakes the wrist, and leans on it.
        double clipping = Math.Pow(ClippedShare * workingPull / wrist.MeanPullRadPerSec2, 2);
        double leaning = Math.Pow(wrist.MeanPullRadPerSec2 / wrist.Stiffness(workingPull), 2);
        Clipping = Powers(hz => clipping * (Band(hz) * SquaredSize(wrist.Response(hz, workingPull)) / unaided / 25 + leaning / (1 + Math.Pow(hz / 0.3, 2))));

        // A steady pull changes no rate, so nothing above sees a gain at 0 Hz. Yet it would turn a gyroscope's bias into a lean.
        Effort[0] += NoisySwayPrice * BiasRadPerSec * BiasRadPerSec * leaning;
    }

    /// <summary>How much the loop with clipped pulses counts, against the linear one.</summary>
    public double ClippedTime { get; }

    /// <summary>The same for a faster tremor, which the muscles match less easily.</summary>
    public double ClippedTimeIfFaster { get; }
    public double[] Tremor { get; }
    public double[] Faster { get; }
    public double[] Slower { get; }
    public double[] Effort { get; }
    public double[] Voluntary { get; }
    public double[] Clipping { get; }

    private static double[] Powers(Func<double, double> density) => [.. Hz.Select((hz, i) => density(hz) * WidthHz(i))];

    /// <summary>3 to 12 Hz counts in full. Shaking moved out of that band is still felt, so it counts in part.</summary>
    private static double Band(double hz) => Math.Max(hz > 3 ? 0.2 : 0.05, Math.Pow(1 + Math.Pow((hz * hz - 36) / (9 * hz), 8), -2));
}
