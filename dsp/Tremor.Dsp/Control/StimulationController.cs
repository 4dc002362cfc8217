using Tremor.Dsp.Estimation;

namespace Tremor.Dsp.Control;

/// <summary>
/// Decides when to stimulate, and asks for each cycle's pulse. Only the gate can start stimulation.
/// To spread the cost, it watches the tremor on a beat of every second cycle, and the model-based law works ahead in between.
/// The guard and the decision to hold on take alternate beats, so a step of either is 40 ms.
/// </summary>
internal sealed class StimulationController
{
    /// <summary>How long stimulation outlasts the last sign of tremor: 1.8 s while the pulses still do some good, and otherwise 0.9 s.</summary>
    private const int HoldSteps = 45;

    /// <summary>How long the filters need after a gap in the samples.</summary>
    private const int SettlingSteps = 3;

    /// <summary>How long the guard needs after a reset, to learn the size of a tremor that is already there.</summary>
    private const int StartingSteps = 11;

    /// <summary>A hidden tremor counts while it has a quarter of its usual amplitude, and 0.03 rad/s RMS.</summary>
    private const float HiddenShare = 0.06f;
    private const float SmallestHiddenPower = 0.001f;

    /// <summary>A trial keeps the law engaged, unless the wrist shakes by under 0.07 rad/s RMS and there is nothing to judge.</summary>
    private const float StillPower = 0.005f;

    /// <summary>Whether a law is acting against tremor, or would be if the device were armed.</summary>
    public bool IsEngaged;

    /// <summary>What the guard has found. The laws are silent until whoever acts on it clears it, or <see cref="Reset"/> does.</summary>
    public GuardVerdict Verdict;

    /// <summary>Whether the last cycle was one of the alternate ones that meter the tremor, which cost more.</summary>
    public bool IsBeat;

    /// <summary>For a firmware with no room for both in a cycle. The simple laws then pulse only between beats.</summary>
    public bool WatchesApartFromPulses;

    /// <summary>0, until a NaN or an infinity turns up anywhere. A field, to spare the cycle a call.</summary>
    public float Poison;

    private readonly MusclePair _muscles = new();
    private readonly CoContractionLaw _coContraction = new();
    private readonly OutOfPhaseLaw _outOfPhase = new();
    private readonly ModelBasedLaw _modelBased = new();
    private readonly ShakeMeter _meter = new();
    private readonly GuardTrial _trial;
    private readonly WorseningGuard _guard;
    private ControlLaw _law;
    private float _rateRadPerSec;

    /// <summary>The drive of the pulse that the last beat sent.</summary>
    private float _beatSent;
    private Muscle _lastMuscle;
    private bool _isWatchDue;
    private bool _isGuardsTurn;
    private bool _mayPulse;
    private int _holdSteps;
    private int _settlingSteps;

    public StimulationController() => _guard = new(_meter, _trial = new(_meter));

    /// <summary>Apart from <see cref="ConfigureLaws"/>, since one cycle has no room for both.</summary>
    public void ConfigureGuard(LawSettings settings)
    {
        _meter.Configure(settings);
        _guard.Configure(settings);
    }

    public void ConfigureLaws(LawSettings settings)
    {
        if (settings.Law != _law)
        {
            _law = settings.Law;
            Skip(1);
        }

        _muscles.Configure(settings);
        if (settings.Law == ControlLaw.ModelBased)
        {
            _modelBased.Configure(settings, _muscles.CommonDrive);
        }
        else
        {
            _coContraction.Configure(settings);
            _outOfPhase.Configure(settings);
        }
    }

    public void Reset()
    {
        IsEngaged = IsBeat = _isWatchDue = _isGuardsTurn = _mayPulse = false;
        Verdict = GuardVerdict.None;
        _lastMuscle = Muscle.None;
        _rateRadPerSec = _beatSent = Poison = 0;
        _holdSteps = 0;
        _settlingSteps = StartingSteps;
        _coContraction.Reset();
        _modelBased.Reset();
        _outOfPhase.Reset();
        _meter.Reset();
        _guard.Reset();
    }

    /// <summary>After a gap the observer's memory is of no use, so it starts afresh, in silence.</summary>
    public void Skip(int missedSamples)
    {
        if (missedSamples > 0)
        {
            _modelBased.Reset();
            _settlingSteps = _settlingSteps > SettlingSteps ? _settlingSteps : SettlingSteps;
            _mayPulse = _isWatchDue = false;
        }
    }

    /// <param name="exchange">As the supervisor offers it, with no pulse wanted yet.</param>
    public void Process(float[] rateRadPerSec, int count, TremorEstimate estimate, PulseExchange exchange)
    {
        // The newest sample alone: each millisecond of averaging would cost about half a point of suppression.
        float rate = _rateRadPerSec = count > 0 ? rateRadPerSec[count - 1] : _rateRadPerSec;
        float sent = 0;
        if (exchange.SentMuscle != Muscle.None)
        {
            _lastMuscle = exchange.SentMuscle;
            sent = _muscles.SentDrive(exchange);
        }

        float drive;
        bool isModelBased = _law == ControlLaw.ModelBased, isCrowded = WatchesApartFromPulses;
        if (IsBeat = !IsBeat)
        {
            _meter.Process(rate, _beatSent + sent);
            drive = isModelBased ? _modelBased.Drive(rate) : 0;
            if (isCrowded && isModelBased)
            {
                _isWatchDue = true;
            }
            else
            {
                Watch(estimate, exchange);
                drive = isModelBased || isCrowded ? drive : SimpleDrive(estimate, exchange);
            }
        }
        else
        {
            _beatSent = sent;
            if (isModelBased)
            {
                _modelBased.Prepare(rate, sent);
                drive = 0;
            }
            else
            {
                drive = SimpleDrive(estimate, exchange);
            }
        }

        if (drive != 0 && (Poison += 0 * drive) == 0 && _mayPulse && count > 0
            && (!isCrowded || exchange.FlexorCeilingMilliamps > 0 || exchange.ExtensorCeilingMilliamps > 0))
        {
            Poison = 0 * _muscles.Ask(drive, exchange);
        }

        if (isCrowded && _isWatchDue && exchange.WantedMuscle == Muscle.None)
        {
            _isWatchDue = false;
            Watch(estimate, exchange);
        }
    }

    private void Watch(TremorEstimate estimate, PulseExchange exchange)
    {
        if (!(_isGuardsTurn = !_isGuardsTurn))
        {
            HoldOrLetGo(estimate.IsTremor);
        }
        else if ((_settlingSteps == 0 || --_settlingSteps == 0) && IsEngaged && exchange.MayStimulate && Verdict == GuardVerdict.None)
        {
            _mayPulse = (Verdict = _guard.Process()) == GuardVerdict.None && !_trial.IsPausing;
        }
        else
        {
            _guard.Idle();
            _mayPulse = false;
        }
    }

    private void HoldOrLetGo(bool isTremor)
    {
        ShakeMeter meter = _meter;
        GuardTrial trial = _trial;
        float seen = meter.SeenPower, driven = meter.DrivenPower, unaided = trial.UnaidedPower;
        Poison += 0 * (meter.SteadyPower + driven + unaided + trial.Evidence);

        // While the pulses account for more shaking than is seen, they are hiding a tremor from the gate.
        bool isEngaged = IsEngaged, isWorking = driven > HiddenShare * unaided + SmallestHiddenPower;
        if (isTremor || (isEngaged && isWorking && driven > seen))
        {
            _holdSteps = HoldSteps;
            IsEngaged = true;
        }
        else if (isEngaged && (!trial.IsRunning || seen < StillPower))
        {
            IsEngaged = (_holdSteps -= isWorking && 3 * driven > seen ? 1 : 2) > 0;
        }
    }

    private float SimpleDrive(TremorEstimate estimate, PulseExchange exchange)
    {
        if (!IsEngaged || !exchange.MayStimulate)
        {
            _coContraction.Reset();
            return 0;
        }

        if (_law == ControlLaw.OutOfPhase)
        {
            return _outOfPhase.Process(estimate);
        }

        float drive = _muscles.CommonDrive * _coContraction.Process(estimate.AmplitudeRadPerSec);

        // The muscles take turns, however many cycles pass without a pulse.
        return _lastMuscle == Muscle.Flexor ? -drive : drive;
    }
}
