using System.Runtime.CompilerServices;

namespace Tremor.Analysis.Signals;

/// <summary>A one-sided power spectral density, in the signal's unit squared per hertz, from 0 Hz in even steps.</summary>
internal sealed record Spectrum(double[] Density, double StepHz)
{
    public double FrequencyHz(int bin) => bin * StepHz;

    /// <summary>The mean square of the signal within a band. A bin that an edge cuts counts in part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Power(double lowHz, double highHz)
    {
        double low = (lowHz / StepHz) + 0.5, high = (highHz / StepHz) + 0.5, sum = 0;
        for (int bin = Math.Max(0, (int)low); bin < Math.Min(Density.Length, high); bin++)
        {
            sum += Density[bin] * (Math.Min(bin + 1, high) - Math.Max(bin, low));
        }

        return sum * StepHz;
    }

    /// <summary>The frequency of the highest bin within a band, refined between bins.</summary>
    public double PeakHz(double lowHz, double highHz) => RefinedHz(HighestBin(lowHz, highHz));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int HighestBin(double lowHz, double highHz)
    {
        int best = Math.Min(Density.Length - 1, (int)Math.Ceiling(lowHz / StepHz));
        for (int bin = best + 1; bin < Density.Length && FrequencyHz(bin) <= highHz; bin++)
        {
            best = Density[bin] > Density[best] ? bin : best;
        }

        return best;
    }

    /// <summary>The bins of the tallest and of the fastest local maximum within a band; -1 where there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Tallest, int Fastest) Peaks(double lowHz, double highHz)
    {
        double[] density = Density;
        (int tallest, int fastest, int last) = (-1, -1, Math.Min(density.Length - 2, (int)(highHz / StepHz)));
        for (int bin = Math.Max(1, (int)Math.Ceiling(lowHz / StepHz)); bin <= last; bin++)
        {
            if (density[bin] > density[bin - 1] && density[bin] >= density[bin + 1])
            {
                (tallest, fastest) = (tallest < 0 || density[bin] > density[tallest] ? bin : tallest, bin);
            }
        }

        return (tallest, fastest);
    }

    public bool IsPeak(int bin) => bin > 0 && bin < Density.Length - 1 && Density[bin] > Density[bin - 1] && Density[bin] >= Density[bin + 1];

    /// <summary>The top of the parabola through the logarithms of a peak and its neighbours.</summary>
    public double RefinedHz(int bin)
    {
        if (!IsPeak(bin))
        {
            return FrequencyHz(bin);
        }

        double before = Math.Log(Density[bin - 1] / Density[bin]), after = Math.Log(Density[bin + 1] / Density[bin]);
        double shift = 0.5 * (before - after) / (before + after);
        return (bin + (double.IsFinite(shift) ? shift : 0)) * StepHz;
    }
}
