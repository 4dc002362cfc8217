using Tremor.Dsp.Control;
using Tremor.Dsp.Estimation;
using Tremor.Firmware.Configuration;
using Tremor.Firmware.Link;
using Tremor.Firmware.Logging;
using Tremor.Firmware.Panel;
using Tremor.Firmware.Safety;
using Tremor.Firmware.Sensing;
using Tremor.Firmware.Timing;
using Tremor.Hal.Sensors;
using Tremor.Protocol;
using Tremor.Protocol.Settings;

namespace Tremor.Firmware;

/// <summary>The part of a cycle that cannot wait: from the sensors to the pulse.</summary>
internal sealed class ControlLoop(
    CycleTimer timer, LiveSettings settings, SensorPair sensors, TrackingPath tracking, SensorWatch watch,
    BatteryWatch battery, Supervisor supervisor, CalibrationTrain train, SessionLog log, Telemetry telemetry)
{
    public CycleMarks Marks;
    public int DroppedSamples;

    /// <summary>What the cycle's budget has left.</summary>
    public ChoreRoom Room;

    /// <summary>False in the fullest cycles, which are most while stimulating with a costly estimator.</summary>
    public bool RecordsEstimates;

    /// <summary>Whether the chores have waited long enough to take the next cycle from the stimulator.</summary>
    public bool MustGiveWay;

    private readonly StimulationController _law = new();
    private readonly LawSettings _lawSettings = new();
    private readonly PulseExchange _exchange = new();
    private readonly PacketBlock _hand = sensors.Hand.Block;
    private readonly PacketBlock _forearm = sensors.Forearm.Block;
    private readonly TremorEstimate _estimate = tracking.Estimator.Estimate;
    private readonly WristRate _rate = tracking.Rate;
    private readonly float[] _rates = tracking.Rate.RadPerSec;
    private readonly TremorEstimator _estimator = tracking.Estimator;
    private readonly float[] _values = settings.Values;
    private bool _resetsLaw;
    private bool _isLawStale;
    private bool _hasSimpleLaw;

    public CycleMarks Run()
    {
        Supervisor safety = supervisor;
        TremorEstimator estimator = _estimator;
        StimulationController law = _law;
        PulseExchange exchange = _exchange;

        safety.BeginCycle();
        int lostSamples = sensors.Drain();
        CycleMarks marks = settings.HasChanged ? Reconfigure() : CycleMarks.None;
        TrackingPath path = tracking;
        int count = path.Process(_hand, _forearm, lostSamples, marks, _values), skipped = path.SkippedSamples;

        // What this cycle can afford. A laborious block has an unusual number of samples, a new temperature or extra checks.
        bool isCostly = estimator.IsCostly, isCalibrating = safety.State == DeviceState.Calibrating, isLawStale = _isLawStale;
        bool hasTime = !isLawStale, hasPulseTime = !MustGiveWay || (isCalibrating && !isCostly), mustRest = false;
        bool isLaborious = _rate.WasLaborious;
        if (isLaborious)
        {
            _rate.WasLaborious = false;
            mustRest = count > PacketBlock.UsualPackets && safety.AwaitsConfirmation;
            hasTime &= !isCostly && _values[DeviceRows.Stimulator] != DeviceRows.NeuroStimDuino;
        }

        // Beside a costly estimator and a record, a pulse needs two cycles: one to send it, and one to confirm it.
        if (isCostly && (law.WatchesApartFromPulses = log.IsRecording || telemetry.IsOn))
        {
            hasPulseTime |= mustRest = safety.AwaitsConfirmation;
        }

        hasPulseTime &= hasTime;
        if (count == 0 || (skipped | watch.Doubt) != 0)
        {
            marks |= Doubt(marks);
            mustRest = true;
        }

        // The law, or a calibration train, asks; the supervisor decides.
        safety.Offer(exchange, hasPulseTime && !mustRest);
        if (isCalibrating)
        {
            marks |= train.Play(exchange) ? CycleMarks.InTrain : 0;
        }

        bool runsLaw = isCostly ? safety.State == DeviceState.Armed && skipped == 0 : !isCalibrating;
        if (isLawStale)
        {
            ConfigureLaw(marks);
        }
        else if (runsLaw)
        {
            law.Process(_rates, count, _estimate, exchange);
        }

        if (estimator.Poison + law.Poison != 0 || law.Verdict != GuardVerdict.None)
        {
            FallSilent();
            hasTime = false;
        }

        StimulatorShare share = safety.Deliver(exchange, hasPulseTime);
        ChoreRoom room = Room = !hasTime ? ChoreRoom.None
            : isCostly ? RoomBesideCostlyEstimator(share, runsLaw, hasPulseTime)
            : isLaborious ? RoomAfterLaboriousBlock(share, runsLaw, mustRest)
            : UsualRoom(share, runsLaw, mustRest);
        RecordsEstimates = room != ChoreRoom.None && (isCostly ? room != ChoreRoom.Little && !mustRest : runsLaw || share < StimulatorShare.Full);
        return Marks = marks | safety.Marks | (_estimate.IsTremor ? CycleMarks.Tremor : 0) | (law.IsEngaged ? CycleMarks.Engaged : 0);
    }

    /// <summary>For when the wearer starts stimulation.</summary>
    public void StartAfresh()
    {
        _resetsLaw = settings.HasChanged = true;
        train.End();
    }

    // The three tables below were set against the meter in Tremor.Budget, which fails the build if one gives too much.
    // The simple laws do their work on the beat, so those cycles have less left.
    private ChoreRoom UsualRoom(StimulatorShare share, bool ranLaw, bool rested) => share switch
    {
        StimulatorShare.None => _hasSimpleLaw && _law.IsBeat && supervisor.State == DeviceState.Armed ? ChoreRoom.Modest : ChoreRoom.Plenty,
        StimulatorShare.Confirming => (ranLaw && _law.IsBeat) || rested ? ChoreRoom.Modest : ChoreRoom.Fair,
        StimulatorShare.Full => !ranLaw ? ChoreRoom.Modest : _hasSimpleLaw && _law.IsBeat ? ChoreRoom.Crumbs : ChoreRoom.Scraps,
        _ => ranLaw ? ChoreRoom.None : ChoreRoom.Little,
    };

    private static ChoreRoom RoomAfterLaboriousBlock(StimulatorShare share, bool ranLaw, bool rested) => share switch
    {
        StimulatorShare.Full => ChoreRoom.None,
        StimulatorShare.Overfull => ranLaw ? ChoreRoom.None : ChoreRoom.Little,
        _ => rested ? ChoreRoom.Scraps : ChoreRoom.Little,
    };

    // With a record to make too, an armed cycle has room for one of three: a pulse, a chore, or the record's estimates.
    private ChoreRoom RoomBesideCostlyEstimator(StimulatorShare share, bool ranLaw, bool hadPulseTime) =>
        share > StimulatorShare.Confirming ? ChoreRoom.None
        : !_law.WatchesApartFromPulses ? (share == StimulatorShare.None ? ChoreRoom.Fair : ChoreRoom.Little)
        : share == StimulatorShare.Confirming ? ChoreRoom.Scraps
        : !ranLaw ? ChoreRoom.Modest
        : hadPulseTime ? ChoreRoom.Scraps
        : ChoreRoom.Little;

    private CycleMarks Reconfigure()
    {
        bool restarts = settings.NeedsRestart;
        settings.HasChanged = settings.NeedsRestart = _law.WatchesApartFromPulses = false;
        float[] values = _values;
        supervisor.Configure(values);
        watch.Configure(values);
        battery.Configure(values);
        LawRows.Read(values, _lawSettings);
        _law.ConfigureGuard(_lawSettings);
        _isLawStale = true;
        _hasSimpleLaw = _lawSettings.Law != ControlLaw.ModelBased;
        if (restarts || _resetsLaw)
        {
            _resetsLaw = false;
            _law.Reset();
        }

        return restarts ? CycleMarks.Reconfigured | CycleMarks.Restarted : CycleMarks.Reconfigured;
    }

    // The law takes its settings a cycle after the rest, which leave no room for it. Neither cycle has a pulse.
    private void ConfigureLaw(CycleMarks marks)
    {
        if ((marks & CycleMarks.Reconfigured) == 0)
        {
            _isLawStale = false;
            _law.ConfigureLaws(_lawSettings);
        }
    }

    // Samples are missing or suspect, or lately were. No pulse rests on them.
    private CycleMarks Doubt(CycleMarks marks)
    {
        int skipped = tracking.SkippedSamples;
        if (skipped > 0)
        {
            DroppedSamples += timer.ElapsedMicroseconds > WristRate.MaximumSamples * 1000 && supervisor.IsLive && marks == CycleMarks.None ? skipped : 0;
            _law.Skip(skipped);
        }

        watch.Check(tracking.Verdict);
        if (supervisor.IsLive && sensors.Failure != Reason.None)
        {
            supervisor.Trip(sensors.Failure);
        }

        return (supervisor.IsLive ? CycleMarks.Paused : 0) | (tracking.Verdict > BlockVerdict.Empty ? CycleMarks.Rejected : 0);
    }

    private void FallSilent()
    {
        // Nothing can be held against pulses that were never sent, as when a gain is set to 0.
        GuardVerdict verdict = supervisor.HasPulsedLately ? _law.Verdict : GuardVerdict.None;
        _law.Verdict = GuardVerdict.None;
        bool isFinite = _law.Poison + _estimator.Poison == 0;
        if (!isFinite || verdict == GuardVerdict.Worsening)
        {
            if (supervisor.IsLive)
            {
                supervisor.Trip(isFinite ? Reason.TremorWorsened : Reason.NotFinite);
            }

            settings.RequestRestart();
        }
        else if (verdict == GuardVerdict.InDoubt)
        {
            supervisor.RestInDoubt();
        }
    }
}
