using System.Numerics;
using Tremor.Dsp.Control;
using static Tremor.Device.Calibration.Design.FrequencyGrid;

namespace Tremor.Device.Calibration.Design;

/// <summary>
/// Refines a stable controller's coefficients by Gauss-Newton steps in the frequency domain: it minimises the tremor left
/// in this wearer's own spectrum, and holds every checked loop off instability. A Kalman design alone keeps such
/// margins only by being timid everywhere.
/// </summary>
internal sealed class LoopShaping(ShapingWeights weights, StabilityCheck stability)
{
    private const int Unknowns = ModelBasedLaw.CoefficientCount;

    /// <summary>The margins are soft limits while stepping, so they are aimed at with room to spare.</summary>
    private const double MarginRoom = 1.15;
    private const double OwnLoopMargin = 0.25;

    /// <summary>Near 25 Hz the model is least sure and an oscillation is a buzz at full current, so every loop keeps well clear there.</summary>
    private const double BuzzHz = 18;
    private const double BuzzMargin = 0.3;

    /// <summary>A sharper resonance could hide between the grid's frequencies.</summary>
    private const double LargestPoleRadius = 0.97;
    private const double PolePrice = 10;
    private const double NegligibleWeight = 1e-4;

    public float[] Refine(float[] start, ShapingPrices prices, int mostIterations)
    {
        float[] best = start;
        double cost = Cost(best, prices), damping = 1e-3;
        for (int iteration = 0, slowSteps = 0; iteration < mostIterations && slowSteps < 4; iteration++)
        {
            ControllerResponse response = SectionFit.Response(best);
            ControllerResponse[] slopes = SectionFit.Slopes(best);
            CheckedLoops loops = stability.Loops(response);
            SumOfSquares terms = Terms(best, response, slopes, loops, prices);
            SmallMatrix curvature = terms.Curvature, stepSize = StepSize(slopes, loops);

            double before = cost;
            for (int attempt = 0; attempt < 12 && cost == before; attempt++)
            {
                SmallMatrix change = (curvature + damping * stepSize).Solve(terms.Downhill);
                float[] next = [.. best.Select((value, i) => (float)(value + change[i, 0]))];
                double nextCost = Cost(next, prices);
                (best, cost, damping) = nextCost < cost ? (next, nextCost, damping / 4) : (best, cost, damping * 4);
            }

            slowSteps = cost == before ? int.MaxValue : cost > before * (1 - 5e-4) ? slowSteps + 1 : 0;
        }

        return best;
    }

    public double Cost(float[] coefficients, ShapingPrices prices)
    {
        ControllerResponse response = SectionFit.Response(coefficients);
        CheckedLoops loops = stability.Loops(response);
        return ModelBasedLaw.IsUsable(coefficients, 0) && loops.AreStable ? Terms(coefficients, response, [], loops, prices).Sum : double.MaxValue;
    }

    /// <summary>Measures a step by how far it moves the loops, since the coefficients' own sizes say little.</summary>
    private static SmallMatrix StepSize(ControllerResponse[] slopes, CheckedLoops loops)
    {
        var size = new SumOfSquares(Unknowns);
        var row = new Complex[Unknowns];
        for (int i = 0; i < HalfCount; i += 3)
        {
            size.Add(0, RelativeSlopes(loops.Nominal, i, slopes, row), 0.17);
            size.Add(0, RelativeSlopes(loops.Alone, i, slopes, row), 0.17);
        }

        SmallMatrix curvature = size.Curvature;
        for (int p = 0; p < Unknowns; p++)
        {
            curvature[p, p] = 1.001 * curvature[p, p] + 1e-9;
        }

        return curvature;
    }

    private static Complex[] RelativeSlopes(NyquistCurve curve, int i, ControllerResponse[] slopes, Complex[] into)
    {
        Complex inverse = Reciprocal(curve.Points[i]);
        for (int p = 0; p < slopes.Length; p++)
        {
            into[p] = inverse * curve.Slope(slopes[p], i);
        }

        return into;
    }

    private static void AddMargin(SumOfSquares terms, CheckedLoops loops, NyquistCurve curve, double required, ControllerResponse[] slopes, double price)
    {
        Span<double> row = stackalloc double[slopes.Length];
        for (int i = 0; i < HalfCount - 1; i++)
        {
            double aim = MarginRoom * (Hz[i] < BuzzHz ? required : Math.Max(required, BuzzMargin));
            double squaredDistance = loops.SquaredDistance(curve, i);
            if (squaredDistance < aim * aim)
            {
                (Complex point, double along) = curve.Nearest(i);
                Complex inverse = Reciprocal(point), ownInverse = curve == loops.Alone ? 0 : Reciprocal(loops.Alone.Points[i]);
                double ratio = aim / Math.Sqrt(squaredDistance);
                for (int p = 0; p < row.Length; p++)
                {
                    Complex moved = (1 - along) * curve.Slope(slopes[p], i) + along * curve.Slope(slopes[p], i + 1);
                    row[p] = price * ratio * (ownInverse * loops.Alone.Slope(slopes[p], i) - inverse * moved).Real;
                }

                terms.Add(price * (ratio - 1), row);
            }
        }
    }

    private static void AddPoleLimits(SumOfSquares terms, float[] coefficients)
    {
        for (int s = 0; s < ModelBasedLaw.DirectOffset; s += ModelBasedLaw.SectionLength)
        {
            double a1 = coefficients[s], a2 = coefficients[s + 1], spread = a1 * a1 - 4 * a2, root = Math.Sqrt(Math.Abs(spread)) + 1e-6;
            double radius = spread < 0 ? Math.Sqrt(a2) : (Math.Abs(a1) + root) / 2;
            if (radius > LargestPoleRadius)
            {
                double[] row = new double[Unknowns];
                (row[s], row[s + 1]) = spread < 0 ? (0, PolePrice / (2 * radius)) : (PolePrice * Math.Sign(a1) * radius / root, -PolePrice / root);
                terms.Add(PolePrice * (radius - LargestPoleRadius), row.AsSpan(0, terms.Unknowns));
            }
        }
    }

    /// <param name="slopes">How the response moves with each coefficient, or none for the cost alone.</param>
    private SumOfSquares Terms(float[] coefficients, ControllerResponse response, ControllerResponse[] slopes, CheckedLoops loops, ShapingPrices prices)
    {
        var terms = new SumOfSquares(slopes.Length);
        AddPerformance(terms, response, slopes, loops.Nominal, prices);
        AddClippedPerformance(terms, response, slopes, loops.Clipped, prices);
        AddMargin(terms, loops, loops.Alone, OwnLoopMargin, slopes, prices.Margin);
        AddMargin(terms, loops, loops.Nominal, StabilityMargins.Required.Nominal, slopes, prices.Margin);
        foreach (NyquistCurve curve in loops.Changed)
        {
            AddMargin(terms, loops, curve, prices.ChangedMargin, slopes, prices.Margin);
        }

        AddPoleLimits(terms, coefficients);
        return terms;
    }

    /// <summary>Clipping weakens the controller's loop on its own pulses, which turns its phase. The pulses must still oppose the tremor.</summary>
    private void AddClippedPerformance(SumOfSquares terms, ControllerResponse response, ControllerResponse[] slopes, NyquistCurve loop, ShapingPrices prices)
    {
        Complex[] relative = new Complex[slopes.Length], row = new Complex[slopes.Length];
        for (int i = 0; i < HalfCount; i++)
        {
            if (weights.Tremor[i] + weights.Faster[i] > NegligibleWeight)
            {
                RelativeSlopes(loop, i, slopes, relative);
                Complex through = loop.Passed * stability.Nominal[i] * Reciprocal(loop.Points[i]);
                for (int p = 0; p < row.Length; p++)
                {
                    row[p] = through * (slopes[p].ToRate[i] - response.ToRate[i] * relative[p]);
                }

                double weight = weights.ClippedTime * weights.Tremor[i] + 2 * prices.Faster * weights.ClippedTimeIfFaster * weights.Faster[i];
                terms.Add(1 + through * response.ToRate[i], row, Math.Sqrt(weight));
            }
        }
    }

    private void AddPerformance(SumOfSquares terms, ControllerResponse response, ControllerResponse[] slopes, NyquistCurve loop, ShapingPrices prices)
    {
        Complex[] relative = new Complex[slopes.Length], row = new Complex[slopes.Length];
        for (int i = 0; i < HalfCount; i++)
        {
            RelativeSlopes(loop, i, slopes, relative);
            Complex passed = Reciprocal(loop.Points[i]);
            for (int p = 0; p < row.Length; p++)
            {
                row[p] = -passed * relative[p];
            }

            terms.Add(passed, row, Math.Sqrt(weights.Clipping[i]));
            for (int at = i; at < Hz.Length; at += HalfCount)
            {
                // The drive that a unit of unaided rate calls up, at this frequency and then at its image.
                Complex inverse = at == i ? passed : Complex.Conjugate(passed), drive = response.ToRate[at] * inverse, wrist = stability.Nominal[at];
                for (int p = 0; p < row.Length; p++)
                {
                    row[p] = slopes[p].ToRate[at] * inverse - drive * (at == i ? relative[p] : Complex.Conjugate(relative[p]));
                }

                // Tremor, distortion and effort are all squares in the drive, so together they are one square about its best value.
                double tremor = weights.Tremor[at] + prices.Faster * weights.Faster[at] + prices.Slower * weights.Slower[at];
                double weight = (tremor + prices.Distortion * prices.Distortion * weights.Voluntary[at]) * SquaredSize(wrist) + weights.Effort[at];
                Complex ideal = -tremor / weight * Complex.Conjugate(wrist);
                terms.Add(drive - ideal, row, Math.Sqrt(weight));
                terms.Add(Math.Sqrt(Math.Max(0, tremor - weight * SquaredSize(ideal))), []);
            }
        }
    }
}
