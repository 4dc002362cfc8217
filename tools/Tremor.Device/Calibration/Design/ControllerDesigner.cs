using Tremor.Device.Calibration.Model;
using Tremor.Dsp.Control;
using Tremor.Protocol.Settings;

namespace Tremor.Device.Calibration.Design;

/// <param name="Expected">How it did on the identified wrist, which flatters it.</param>
internal sealed record ControllerDesign(LawSettings Settings, StabilityMargins Margins, TrialResult Expected);

/// <summary>
/// Designs the model-based controller: a few Kalman designs are reduced to the device's sections and shaped for this
/// wearer's tremor, and the best is shaped further at prices that trials on the identified wrist adjust.
/// </summary>
internal sealed class ControllerDesigner
{
    /// <summary>A design that leaves more of the tremor than this is poor, and beyond the next not worth its pulses.</summary>
    public const double PoorResidual = 0.6;
    private const double UselessResidual = 0.95;

    private const int FirstIterations = 45;
    private const int Rounds = 4;
    private const int RoundIterations = 40;

    /// <summary>Muscles are balanced for the fatigue of about a minute's work, less what they recover meanwhile.</summary>
    private const double TiringSeconds = 22;
    private const double TrialSeconds = 45;
    private const double ChangedTrialSeconds = 20;
    private const double WantedDistortion = 0.065;

    private const double LeastDistortionPrice = 0.3;
    private const double MostDistortionPrice = 0.7;

    /// <summary>The most of the tremor that may be left once its frequency has changed, and once the delay has grown.</summary>
    private const double WantedShiftedResidual = 0.85;
    private const double WantedLateResidual = 0.65;

    /// <summary>While the best design leaves this much of a shifted tremor, the rounds go on.</summary>
    private const double NearlyHarmful = 0.95;

    private readonly WristModel _wrist;
    private readonly TremorSample _tremor;
    private readonly StabilityCheck _stability;
    private readonly LoopShaping _shaping;
    private readonly CancellationToken _cancellation;

    private ControllerDesigner(WristModel wrist, TremorSample tremor, CancellationToken cancellation)
    {
        (_wrist, _tremor, _cancellation) = (wrist, tremor, cancellation);
        double workingPull = LinearQuadraticDesign.WorkingPull(wrist, tremor);
        _stability = new(_wrist, workingPull);
        _shaping = new(new(_wrist, tremor, workingPull), _stability);
    }

    /// <returns>Null if no controller both helps and keeps the required margins.</returns>
    public static ControllerDesign? Design(WristModel wrist, TremorSample tremor, CancellationToken cancellation = default)
    {
        var designer = new ControllerDesigner(wrist, tremor, cancellation);
        return designer.BestStart() is { } start ? designer.Adjust(start) : null;
    }

    /// <summary>Everything but the designed controller: all that the two simpler laws need.</summary>
    public static LawSettings Describe(WristModel wrist, TremorSample tremor)
    {
        double workingPull = LinearQuadraticDesign.WorkingPull(wrist, tremor);
        var settings = new LawSettings
        {
            TremorHz = (float)tremor.FrequencyHz,
            ResponseRadPerSec = (float)wrist.Response(tremor.FrequencyHz, workingPull).Magnitude,
            LagSeconds = (float)wrist.LagSeconds(tremor.FrequencyHz, workingPull),
        };

        // The weaker muscle works harder and so tires more. Unless that is allowed for, the wrist leans towards the stronger.
        double Tired(MuscleModel muscle) => muscle.PullRadPerSec2 / (1 + TiringSeconds * wrist.FatiguePerSecond * workingPull / 2 / muscle.PullRadPerSec2);

        foreach ((MuscleSettings into, MuscleModel muscle) in new[] { (settings.Flexor, wrist.Flexor), (settings.Extensor, wrist.Extensor) })
        {
            into.ThresholdMilliamps = (float)muscle.ThresholdMilliamps;
            into.SaturationMilliamps = (float)muscle.SaturationMilliamps;
            into.ComfortMilliamps = (float)muscle.ComfortMilliamps;
            into.Strength = (float)(2 * Tired(muscle) / (Tired(wrist.Flexor) + Tired(wrist.Extensor)));
        }

        return settings;
    }

    private float[]? BestStart() => KalmanTuning.Starts
        .Select(StableStart).OfType<float[]>()
        .Select(start => _shaping.Refine(start, ShapingPrices.Usual, FirstIterations))
        .MinBy(start => _shaping.Cost(start, ShapingPrices.Usual));

    /// <summary>The boldest Kalman design of this kind that is stable on every checked wrist.</summary>
    private float[]? StableStart(KalmanTuning tuning)
    {
        double ratePerDrive = Describe(_wrist, _tremor).ResponseRadPerSec;
        for (double caution = 2; caution < 500; caution *= 1.6)
        {
            _cancellation.ThrowIfCancellationRequested();
            try
            {
                float[] coefficients = SectionFit.Reduce(LinearQuadraticDesign.Create(_wrist, _tremor, tuning, caution), _stability.Nominal, ratePerDrive);
                if (Margins(coefficients) is { IsEnough: true })
                {
                    return coefficients;
                }
            }
            catch (MathNet.Numerics.NonConvergenceException)
            {
                // A more cautious design is better conditioned.
            }
        }

        return null;
    }

    private ControllerDesign? Adjust(float[] coefficients)
    {
        // Tremor drifts over minutes by more than a calibration shows.
        const double shiftHz = ShapingWeights.FrequencyChangeHz;
        var trial = new DesignTrial(_wrist, _tremor, TrialSeconds, seconds => 0.25 * Math.Sin(0.6 * seconds));
        var faster = new DesignTrial(_wrist, _tremor, ChangedTrialSeconds, _ => shiftHz);
        var slower = new DesignTrial(_wrist, _tremor, ChangedTrialSeconds, _ => -shiftHz);
        var later = new DesignTrial(_wrist.WithMoreDelay(StabilityCheck.DelayChangeSeconds), _tremor, ChangedTrialSeconds, _ => 0);

        (ControllerDesign? Design, double Cost, bool IsSettled) best = (null, double.MaxValue, false);
        ShapingPrices prices = ShapingPrices.Usual;
        for (int round = 0; round < Rounds || (!best.IsSettled && round < 2 * Rounds); round++)
        {
            _cancellation.ThrowIfCancellationRequested();
            coefficients = _shaping.Refine(coefficients, prices, RoundIterations);
            StabilityMargins margins = Margins(coefficients);
            LawSettings settings = Describe(_wrist, _tremor);
            coefficients.CopyTo(settings.Coefficients, 0);
            TrialResult result = trial.Run(settings);
            double Excess(DesignTrial changed, double wanted) => Math.Max(0, changed.Run(settings).Residual - wanted);
            double ifFaster = Excess(faster, WantedShiftedResidual), ifSlower = Excess(slower, WantedShiftedResidual), ifLater = Excess(later, WantedLateResidual);

            // A small miss matters little. One that nears doing harm outweighs any gain.
            static double Penalty(double excess) => excess * (0.1 + 2 * excess);
            double cost = result.Residual + 0.7 * Math.Max(0, result.Distortion - WantedDistortion) + Penalty(ifFaster) + Penalty(ifSlower) + Penalty(ifLater);
            if (margins.IsEnough && cost < best.Cost)
            {
                best = (new(settings, margins, result), cost, Math.Max(ifFaster, ifSlower) < NearlyHarmful - WantedShiftedResidual);
            }

            static double Raised(double price, double excess) => excess > 0 ? Math.Min(0.5, price * Math.Min(4, 1.3 + 15 * excess)) : price;
            prices = new(
                Math.Clamp(prices.Distortion * result.Distortion / WantedDistortion, LeastDistortionPrice, MostDistortionPrice),
                Raised(prices.Faster, ifFaster),
                Raised(prices.Slower, ifSlower),
                margins.IsEnough ? prices.Margin : 2 * prices.Margin,
                ifLater > 0 ? Math.Min(0.25, 1.5 * prices.ChangedMargin) : prices.ChangedMargin);
        }

        return best.Design is { Expected.Residual: > PoorResidual } poor ? Softened(poor, trial) : best.Design;
    }

    /// <summary>A tremor beyond the muscles' reach keeps them clipped, where no linear design holds. Less gain may do better, or nothing may help.</summary>
    private ControllerDesign? Softened(ControllerDesign design, DesignTrial trial)
    {
        ControllerDesign best = design;
        for (float gain = 0.6f; gain > 0.05f; gain *= 0.6f)
        {
            LawSettings settings = Describe(_wrist, _tremor);
            for (int i = 0; i < settings.Coefficients.Length; i++)
            {
                bool isOnRate = i == ModelBasedLaw.DirectOffset || i % ModelBasedLaw.SectionLength is 2 or 3;
                settings.Coefficients[i] = (isOnRate ? gain : 1) * design.Settings.Coefficients[i];
            }

            var softer = new ControllerDesign(settings, Margins(settings.Coefficients), trial.Run(settings));
            best = softer.Margins.IsEnough && softer.Expected.Residual < best.Expected.Residual ? softer : best;
        }

        return best.Expected.Residual <= UselessResidual ? best : null;
    }

    private StabilityMargins Margins(float[] coefficients) =>
        coefficients.All(value => Math.Abs(value) <= LawRows.LargestCoefficient) && ModelBasedLaw.IsUsable(coefficients, 0)
            ? _stability.Loops(SectionFit.Response(coefficients)).Margins
            : default;
}
