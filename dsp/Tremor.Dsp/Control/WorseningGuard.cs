namespace Tremor.Dsp.Control;

/// <summary>
/// Finds out whether stimulation makes the tremor worse. No model can say, since a wrong model is the very fault in
/// question, and tremor waxes on its own. So unless the pulses are plainly cancelling a tremor, it holds a trial: soon after
/// they begin, when the shaking rises, and when the last trial has grown old. A step is 40 ms.
/// </summary>
internal sealed class WorseningGuard(ShakeMeter meter, GuardTrial trial)
{
    /// <summary>A shorter silence only holds the guard up, or a stalling card could keep every trial from ending.</summary>
    private const int BriefSilenceSteps = 8;

    /// <summary>Driven over seen power. Pulses that add to a tremor leave at least half the amplitude that they drive.</summary>
    private const float CancellingRatio = 4;

    /// <summary>Steady over unaided power. The driven power rests on the calibration, so it is believed only beside a fall that is seen.</summary>
    private const float FallenRatio = 0.5f;

    /// <summary>The excess over the allowed ratio, summed over steps, that starts a trial.</summary>
    private const float EnoughSuspicion = 8;

    /// <summary>Half a second of a loop oscillating by itself needs no trial.</summary>
    private const int LongestBuzzBeats = 25;

    /// <summary>Seen over unaided power.</summary>
    private float _allowedRatio;

    /// <summary>What is left of the unaided power after a step in which nothing confirms it.</summary>
    private float _fading;
    private int _firstTrialSteps;

    private float _suspicion;
    private int _stepsToFirstTrial;
    private int _silentSteps;

    public void Configure(LawSettings settings)
    {
        if (settings.IsStimulatorSlow)
        {
            // It takes a fifth of a second to stop, and jolts the wrist as it starts, so it is tried slowly and seldom.
            Pace(firstTrialSteps: 30, pauseSteps: 16, retrySteps: 22, allowedRatio: 1.1f, fading: 0.996f);
        }
        else if (settings.Law == ControlLaw.ModelBased)
        {
            // It needs the whole ramp to take hold, and a fault in its loop takes time to build up.
            Pace(firstTrialSteps: 35, pauseSteps: 10, retrySteps: 17, allowedRatio: 1.1f, fading: 0.996f);
        }
        else
        {
            // These leave most of the tremor, so a fault would hide in its waning unless they were tried every few seconds.
            // Co-contraction jolts the wrist as it grips, and that must pass before it is judged.
            Pace(firstTrialSteps: 19, pauseSteps: 10, retrySteps: settings.Law == ControlLaw.CoContraction ? 15 : 11, allowedRatio: 0.7f, fading: 0.99f);
        }
    }

    public void Reset()
    {
        trial.Reset();
        _suspicion = 0;
        _silentSteps = BriefSilenceSteps;
        _stepsToFirstTrial = _firstTrialSteps;
    }

    /// <summary>For a step in which the law is not acting, or the supervisor forbids pulses.</summary>
    public void Idle()
    {
        if (_silentSteps < BriefSilenceSteps)
        {
            _silentSteps++;
            trial.Interrupt();
            return;
        }

        // Suspicion fades rather than ends, or a gate that the worsened tremor keeps closing would shelter it.
        GuardTrial ended = trial;
        ended.IsRunning = ended.IsPausing = false;
        ended.UnaidedPower += 0.24f * (meter.SeenPower - ended.UnaidedPower);
        _suspicion *= 0.98f;
        _stepsToFirstTrial = _firstTrialSteps;
    }

    public GuardVerdict Process()
    {
        _silentSteps = 0;
        ShakeMeter shake = meter;
        if (shake.BuzzingBeats > LongestBuzzBeats)
        {
            return GuardVerdict.Worsening;
        }

        GuardTrial current = trial;
        if (current.IsRunning)
        {
            return current.Process();
        }

        float seenPower = shake.SeenPower, drivenPower = shake.DrivenPower, unaided = current.UnaidedPower;
        int waiting = _stepsToFirstTrial;
        if (waiting > 0)
        {
            _stepsToFirstTrial = waiting - 1;
        }

        bool isCancelling = CancellingRatio * seenPower < drivenPower && shake.SteadyPower < FallenRatio * unaided;

        // Written so that a NaN starts a trial.
        float suspicion = _suspicion + seenPower / (unaided + GuardTrial.FloorPower) - _allowedRatio;
        if (!(suspicion <= EnoughSuspicion) || (waiting == 1 && !isCancelling))
        {
            _suspicion = _stepsToFirstTrial = 0;
            current.Begin();
            return GuardVerdict.None;
        }

        _suspicion = suspicion < 0 ? 0 : suspicion;
        if (!isCancelling)
        {
            current.UnaidedPower = _fading * unaided;
        }
        else if (waiting <= 1)
        {
            // Pulses that cancel a tremor show its size. They may raise the figure only slowly, in case the calibration flatters them.
            current.UnaidedPower = drivenPower < 1.2f * unaided ? 0.988f * unaided + 0.013f * drivenPower : 1.004f * unaided;
            current.HasHelped = true;
        }

        return GuardVerdict.None;
    }

    private void Pace(int firstTrialSteps, int pauseSteps, int retrySteps, float allowedRatio, float fading)
    {
        _firstTrialSteps = firstTrialSteps;
        trial.PauseSteps = pauseSteps;
        trial.RetrySteps = retrySteps;
        _allowedRatio = allowedRatio;
        _fading = fading;
    }
}
