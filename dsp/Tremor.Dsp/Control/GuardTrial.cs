namespace Tremor.Dsp.Control;

/// <summary>
/// Pauses and resumes stimulation, up to three times, and weighs whether the shaking follows the pulses. Tremor that waxes
/// or wanes by itself adds to one comparison what it takes from the next. A step is 40 ms.
/// </summary>
internal sealed class GuardTrial(ShakeMeter meter)
{
    /// <summary>Shaking under 0.04 rad/s RMS is no evidence of anything.</summary>
    public const float FloorPower = 0.0016f;

    /// <summary>A pause goes on, up to this long, while the seen power is under this share of the steady one: the wrist is still ringing down.</summary>
    /// <remarks>Any longer would restart the supervisor's ramp.</remarks>
    private const int LongestPauseSteps = 20;
    private const float RingingDown = 0.7f;
    private const int MostPauses = 3;

    /// <summary>A retry that leaps to this many times the pause's power ends early, once the jolt of resuming is past.</summary>
    private const float Leap = 8;
    private const int JoltSteps = 4;

    /// <summary>A doubled amplitude. More counts for no more, so that one burst of tremor is not proof.</summary>
    private const float StrongestContrast = 0.6f;

    // The rise that starts a trial was picked for being one, so it counts least. The weights were fitted in simulation.
    private const float OpeningWeight = 0.7f;
    private const float RetryWeight = 1.5f;

    // Sums of contrasts. Until stimulation has helped, it must show that it does. After that, it takes more to convict.
    private const float Help = -0.35f;
    private const float PlainHelp = -0.8f;
    private const float Proof = 0.65f;
    private const float ProofAfterHelping = 1.8f;

    public bool IsRunning;

    /// <summary>Whether the law must be silent in this step.</summary>
    public bool IsPausing;

    /// <summary>Since arming, or since the last doubt.</summary>
    public bool HasHelped;

    /// <summary>Each long enough for stimulator, muscles and wrist to settle.</summary>
    public int PauseSteps;
    public int RetrySteps;

    /// <summary>The power that the tremor is thought to have without stimulation.</summary>
    public float UnaidedPower;

    /// <summary>The sum of the contrasts so far.</summary>
    public float Evidence;

    private float _stimulatedPower;
    private int _steps;
    private int _pauses;
    private bool _wasInterrupted;

    public void Reset()
    {
        IsRunning = IsPausing = HasHelped = false;
        UnaidedPower = Evidence = 0;
    }

    /// <summary>The evidence of a trial that was cut short still counts.</summary>
    public void Begin()
    {
        IsRunning = true;
        _pauses = 0;
        _wasInterrupted = false;
        Pause(OpeningWeight);
    }

    /// <summary>A retry in which the pulses were withheld says nothing of them, so it starts again. Only once, or the trial might never end.</summary>
    public void Interrupt()
    {
        if (IsRunning && !IsPausing && !_wasInterrupted)
        {
            _wasInterrupted = true;
            _steps = 0;
        }
    }

    public GuardVerdict Process()
    {
        int steps = ++_steps;
        if (IsPausing)
        {
            bool goesOn = steps < PauseSteps || (steps < LongestPauseSteps && meter.SeenPower < RingingDown * meter.SteadyPower);
            return goesOn ? GuardVerdict.None : EndPause();
        }

        bool isOver = steps >= RetrySteps || (steps > JoltSteps && meter.SeenPower > Leap * (UnaidedPower + FloorPower));
        if (isOver && Pause(RetryWeight) < (HasHelped ? Help : PlainHelp))
        {
            End(hasHelped: true);
        }

        return GuardVerdict.None;
    }

    private float Pause(float weight)
    {
        IsPausing = true;
        _steps = 0;
        return Evidence += weight * Contrast(_stimulatedPower = meter.SteadyPower, UnaidedPower);
    }

    private GuardVerdict EndPause()
    {
        float evidence = Evidence += Contrast(_stimulatedPower, UnaidedPower = meter.SeenPower);
        int pauses = ++_pauses;
        bool hasHelped = HasHelped, isLast = pauses == MostPauses;

        // Written so that a NaN counts against stimulation.
        if (pauses > 1 && !(evidence <= (!isLast ? Proof : hasHelped ? 0 : Help)))
        {
            End(hasHelped: false);
            return evidence <= (hasHelped ? ProofAfterHelping : Proof) ? GuardVerdict.InDoubt : GuardVerdict.Worsening;
        }

        if (isLast || evidence < (hasHelped ? Help : PlainHelp))
        {
            End(hasHelped: true);
        }
        else
        {
            IsPausing = false;
            _steps = 0;
        }

        return GuardVerdict.None;
    }

    private void End(bool hasHelped)
    {
        HasHelped = hasHelped;
        IsRunning = IsPausing = false;
        Evidence = 0;
    }

    /// <summary>Positive if the pulses add shaking. While small, it is the logarithm of the two amplitudes' ratio.</summary>
    private static float Contrast(float stimulatedPower, float unaidedPower)
    {
        float contrast = (stimulatedPower - unaidedPower) / (stimulatedPower + unaidedPower + 2 * FloorPower);
        return contrast > StrongestContrast ? StrongestContrast : contrast < -StrongestContrast ? -StrongestContrast : contrast;
    }
}
