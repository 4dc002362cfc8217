using Tremor.Dsp.Control;
using Tremor.Firmware.Timing;
using Tremor.Hal;
using Tremor.Hal.Buses;
using Tremor.Hal.Stimulators;
using Tremor.Protocol;
using Tremor.Protocol.Settings;

namespace Tremor.Firmware.Safety;

/// <summary>The only holder of the stimulator and its enable line. A law asks; this limits or refuses.</summary>
internal sealed class Supervisor
{
    /// <summary>A gap between cycles longer than this is a fault. A shorter one only pauses.</summary>
    public const int LongestStallMicroseconds = 500_000;

    /// <summary>A pulse later than this in its cycle would have the wrong phase, and is dropped.</summary>
    public const int PulseDeadlineMicroseconds = 15_000;

    // After a gap this long the enable line may have lapsed, and the filters have coasted.
    private const int PausingStallMicroseconds = 35_000;
    private const int PauseMicroseconds = 100_000;
    private const int DoubtMicroseconds = 10_000_000;

    // Longer than the last retry and pause of any of the guard's trials.
    private const int LatelyMicroseconds = 2_000_000;

    // Cycles vary in length, so the timer may hold a pulse back this long to keep its distance from the last.
    private const int LongestHoldBackMicroseconds = 2000;
    private const int LongestPulseMicroseconds = (2 * Limits.MaximumWidthMicroseconds) + 200;
    private const int UnconfirmedLimit = 3;

    public readonly Envelope Envelope = new();
    public DeviceState State;
    public Reason Fault;

    /// <summary>Whether the state is one in which pulses can be given.</summary>
    public bool IsLive;

    /// <summary><see cref="CycleMarks.Paused"/>, <see cref="CycleMarks.InDoubt"/> and <see cref="CycleMarks.Resting"/>, as they stand.</summary>
    public CycleMarks Marks;
    public int DroppedPulses;

    /// <summary>The pulse sent in this cycle.</summary>
    public Muscle PulseMuscle;
    public int PulseMicroamps;
    public int PulseDelayMicroseconds;
    public int WidthMicroseconds = 100;

    private readonly CycleTimer _timer;
    private readonly IClock _clock;
    private readonly IOutputPin _enable;
    private readonly IInputPin _button;
    private readonly PulseStage _pulseStage;
    private readonly NeuroStimDuino _neuroStimDuino;
    private readonly MuscleLimits _flexor;
    private readonly MuscleLimits _extensor;
    private IStimulator _stimulator;
    private StimulatorStatus _status;
    private bool _usesNeuroStimDuino;

    // Live, and nothing slow forbids pulses. Worked out on a change, because every field read costs the cycle.
    private bool _isOpen;
    private bool _isOffered;

    // Live, and not held for file work. Only then does the time below move on.
    private bool _isEnabled;
    private long _nowMicroseconds;
    private long _pausedUntilMicroseconds;
    private CycleMarks _pauseMarks;

    // While a pulse awaits confirmation, when it ends. Otherwise 0.
    private long _pulseEndMicroseconds;
    private int _latestDelayMicroseconds = CycleTimer.PeriodMicroseconds / 2;
    private int _unconfirmed;

    public Supervisor(IBoard board, CycleTimer timer)
    {
        _timer = timer;
        _clock = board.Clock;
        _enable = board.Enable;
        _button = board.Button;
        _stimulator = _pulseStage = new(board);
        _neuroStimDuino = new(board.NeuroStimDuino, _clock);
        _flexor = Envelope.Flexor;
        _extensor = Envelope.Extensor;
    }

    public bool AwaitsConfirmation => _pulseEndMicroseconds != 0;

    public bool HasPulsedLately =>
        _timer.StartMicroseconds - _flexor.NotBeforeMicroseconds < LatelyMicroseconds || _timer.StartMicroseconds - _extensor.NotBeforeMicroseconds < LatelyMicroseconds;

    public void Configure(float[] values)
    {
        float width = values[DeviceRows.PulseWidthUs];
        WidthMicroseconds = width >= 100 && width <= Limits.MaximumWidthMicroseconds ? (int)width : 100;
        Envelope.Configure(values, WidthMicroseconds);
        _usesNeuroStimDuino = values[DeviceRows.Stimulator] == DeviceRows.NeuroStimDuino;
    }

    public void AwaitConsent() => State = IsLive ? State : DeviceState.AwaitingConsent;

    /// <summary>For the wearer's button alone: arms, or starts the calibration that a computer asked for.</summary>
    public void GoLive()
    {
        _stimulator = _usesNeuroStimDuino ? _neuroStimDuino : _pulseStage;
        _stimulator.Start();
        _status = StimulatorStatus.Busy;
        _pausedUntilMicroseconds = _unconfirmed = 0;
        State = State == DeviceState.AwaitingConsent ? DeviceState.Calibrating : DeviceState.Armed;
        Envelope.Restart(State == DeviceState.Calibrating);
        Fault = Reason.None;
        IsLive = _isEnabled = true;
        Pause();
    }

    /// <summary>Ends stimulation, or a wait for consent. A latched fault stays.</summary>
    public void Stop()
    {
        State = Fault == Reason.None ? DeviceState.Disarmed : DeviceState.Faulted;
        if (IsLive)
        {
            IsLive = _isEnabled = _isOpen = _isOffered = false;
            Marks &= ~CycleMarks.InDoubt;
            _pulseEndMicroseconds = 0;
            _status = StimulatorStatus.Busy;
            _stimulator.Stop();
        }
    }

    /// <summary>Stops, and latches the first reason given until the wearer arms again.</summary>
    public void Trip(Reason reason)
    {
        Fault = Fault == Reason.None ? reason : Fault;
        Stop();
    }

    /// <summary>Lets the enable line lapse ahead of file work, which stalls the device. True once a cycle has begun that way.</summary>
    public bool Hold()
    {
        bool isSafe = !_isEnabled && _nowMicroseconds != _timer.StartMicroseconds;
        _isEnabled = false;
        _timer.IsWaiting = isSafe;
        Pause();
        return isSafe;
    }

    public void Release() => _isEnabled = IsLive;

    /// <summary>Withholds pulses for ten seconds, because they may be making the tremor worse.</summary>
    public void RestInDoubt() => Pause(DoubtMicroseconds, CycleMarks.InDoubt);

    /// <summary>Moves the ramp and the dose on, and ends a pause. Call about twenty times a second.</summary>
    public void Review(int milliseconds)
    {
        Envelope.Advance(milliseconds);
        bool isPaused = IsLive && (!_isEnabled || _status == StimulatorStatus.Busy || _timer.StartMicroseconds < _pausedUntilMicroseconds);
        Marks = (isPaused ? _pauseMarks : 0) | (Envelope.IsResting ? CycleMarks.Resting : 0);
        _isOpen = IsLive && Marks == CycleMarks.None;
    }

    /// <summary>Call before the sensors are read: the enable line then lapses before their data is 50 ms old.</summary>
    public void BeginCycle()
    {
        CycleTimer timer = _timer;
        if (timer.ElapsedMicroseconds > PausingStallMicroseconds)
        {
            SurviveStall();
        }

        // A pulse still in the timer was held up by a stall. Renewing the enable line now would let it out late.
        if (_isEnabled && (_nowMicroseconds = timer.StartMicroseconds) >= _pulseEndMicroseconds)
        {
            _enable.Toggle();
        }
    }

    /// <summary>Tells the law what the last cycle sent, and what this one may.</summary>
    public void Offer(PulseExchange exchange, bool mayPulse)
    {
        exchange.SentMuscle = PulseMuscle;
        exchange.SentMilliamps = PulseMicroamps * 0.001f;
        exchange.WantedMuscle = PulseMuscle = Muscle.None;
        PulseMicroamps = 0;
        if (_isOffered = (exchange.MayStimulate = _isOpen) && mayPulse)
        {
            long latest = _nowMicroseconds + _latestDelayMicroseconds;
            exchange.FlexorCeilingMilliamps = latest >= _flexor.NotBeforeMicroseconds ? _flexor.CeilingMicroamps * 0.001f : 0;
            exchange.ExtensorCeilingMilliamps = latest >= _extensor.NotBeforeMicroseconds ? _extensor.CeilingMicroamps * 0.001f : 0;
        }
        else
        {
            exchange.FlexorCeilingMilliamps = exchange.ExtensorCeilingMilliamps = 0;
        }
    }

    /// <summary>Sends what is wanted, within the limits kept here: those in the exchange are only copies.</summary>
    public StimulatorShare Deliver(PulseExchange exchange, bool hasTime)
    {
        if (!hasTime || _nowMicroseconds < _pulseEndMicroseconds)
        {
            return StimulatorShare.None;
        }

        // No pulse follows one that has not been confirmed.
        StimulatorShare share = StimulatorShare.None;
        if (_pulseEndMicroseconds != 0)
        {
            share = StimulatorShare.Confirming;
            _pulseEndMicroseconds = 0;
            StimulatorStatus status = _stimulator.Confirm();
            if (status != StimulatorStatus.Good)
            {
                AccountForLostPulse(status);
                return StimulatorShare.Full;
            }
        }

        if (_status != StimulatorStatus.Good)
        {
            share = StimulatorShare.Full;
            Work();
        }

        Muscle muscle = exchange.WantedMuscle;
        if (!_isOffered || (muscle != Muscle.Flexor && muscle != Muscle.Extensor))
        {
            return share;
        }

        float wanted = exchange.WantedMilliamps;
        if (!(wanted >= -1e5f && wanted <= 1e5f))
        {
            Trip(Reason.NotFinite);
            return share;
        }

        MuscleLimits limits = muscle == Muscle.Flexor ? _flexor : _extensor;
        int microamps = (int)((wanted * 1000) + 0.5f), ceiling = limits.CeilingMicroamps;
        microamps = microamps < ceiling ? microamps : ceiling;

        // From the start of the cycle, how soon this muscle may be pulsed.
        long earliest = limits.NotBeforeMicroseconds - _nowMicroseconds;
        if (microamps < MuscleLimits.MinimumMicroamps || earliest > _latestDelayMicroseconds)
        {
            return share;
        }

        if (_stimulator.Prepare(muscle - Muscle.Flexor, microamps, WidthMicroseconds))
        {
            _unconfirmed = 0;
            Fire(muscle, limits, microamps, earliest > 0 ? (int)earliest : 0);
        }
        else if (++_unconfirmed >= UnconfirmedLimit)
        {
            Trip(Reason.WrongCurrent);
        }

        return share == StimulatorShare.Full ? StimulatorShare.Overfull : StimulatorShare.Full;
    }

    private void Fire(Muscle muscle, MuscleLimits limits, int microamps, int earliestMicroseconds)
    {
        int stamp = _timer.StartStamp;
        int before = (_clock.Microseconds() - stamp) & int.MaxValue;
        int delay = earliestMicroseconds > before ? earliestMicroseconds : before;
        if (delay > PulseDeadlineMicroseconds)
        {
            DroppedPulses++;
            return;
        }

        _stimulator.Fire(delay - before);

        // The timer started at some moment during the call. The latest is the safe one to count from.
        long begun = _nowMicroseconds + ((_clock.Microseconds() - stamp) & int.MaxValue) + (delay - before + 1);
        limits.NotBeforeMicroseconds = begun + Limits.MinimumIntervalMicroseconds;
        limits.UncountedMicroamps += microamps;
        if (microamps > limits.StrongestMicroamps)
        {
            limits.StrongestMicroamps = microamps;
        }

        _pulseEndMicroseconds = begun + LongestPulseMicroseconds;
        _latestDelayMicroseconds = before + LongestHoldBackMicroseconds;
        PulseMuscle = muscle;
        PulseMicroamps = microamps;
        PulseDelayMicroseconds = delay;
    }

    private void AccountForLostPulse(StimulatorStatus status)
    {
        // The enable line lapses in a stall, and the button cuts the high voltage. A pulse lost either way is no fault.
        if (status != StimulatorStatus.Mute || _isOpen)
        {
            Trip(!_button.IsHigh() ? Reason.None : status == StimulatorStatus.Mute ? Reason.StimulatorMute : Reason.ElectrodeOff);
        }
    }

    private void Work()
    {
        // If this throws, the next cycle must not try the broken bus again and again.
        _status = StimulatorStatus.Good;
        StimulatorStatus status = _stimulator.Work();
        if (status == StimulatorStatus.Mute)
        {
            // The next step lets the stimulator make itself safe.
            _status = StimulatorStatus.Busy;
            Trip(Reason.StimulatorMute);
        }
        else
        {
            _status = status;
        }
    }

    private void SurviveStall()
    {
        Pause();
        if (IsLive && _timer.ElapsedMicroseconds > LongestStallMicroseconds)
        {
            Trip(Reason.Stalled);
        }
    }

    // A brief pause never cuts a longer one short.
    private void Pause(int microseconds = PauseMicroseconds, CycleMarks marks = CycleMarks.Paused)
    {
        long until = _timer.StartMicroseconds + microseconds;
        if (until > _pausedUntilMicroseconds)
        {
            _pausedUntilMicroseconds = until;
            _pauseMarks = marks;
        }

        _isOpen = false;
        Marks |= IsLive ? marks : 0;
    }
}
