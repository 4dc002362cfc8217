using System;
using Tremor.Dsp.Estimation;
using Tremor.Firmware.Link;
using Tremor.Firmware.Safety;
using Tremor.Firmware.Sensing;
using Tremor.Firmware.Timing;
using Tremor.Hal.Sensors;
using Tremor.Protocol;
using static Tremor.Protocol.CycleRecord;

namespace Tremor.Firmware.Logging;

/// <summary>Makes each cycle's record once, for the log and for telemetry. What seldom changes is written only when it does.</summary>
internal sealed class CycleRecorder(CycleTimer timer, SensorPair sensors, TrackingPath tracking, Supervisor supervisor, SessionLog log, Telemetry telemetry)
{
    private readonly byte[] _record = new byte[Bytes];
    private readonly PacketBlock _hand = sensors.Hand.Block;
    private readonly PacketBlock _forearm = sensors.Forearm.Block;
    private readonly WristRate _rate = tracking.Rate;
    private readonly TremorEstimate _estimate = tracking.Estimator.Estimate;
    private int _lostSamples;
    private bool _hadPulse;
    private DeviceState _state;

    /// <param name="withEstimates">Without, the record repeats the last ones and says so. A replay of the log restores them.</param>
    public void Record(CycleMarks marks, bool withEstimates)
    {
        byte[] record = _record;
        if ((marks & CycleMarks.Reconfigured) != 0)
        {
            LittleEndian.WriteInt16(record, WidthAt, supervisor.WidthMicroseconds);
            log.AddSettings();
        }

        bool isLogging = log.IsRecording, isSending = telemetry.IsOn;
        if (!isLogging && !isSending)
        {
            return;
        }

        // Written out, because the fullest cycles have no room for a call.
        CycleTimer cycle = timer;
        int stamp = cycle.StartStamp;
        record[TimeAt] = (byte)stamp;
        record[TimeAt + 1] = (byte)(stamp >> 8);
        record[TimeAt + 2] = (byte)(stamp >> 16);
        record[TimeAt + 3] = (byte)(stamp >> 24);
        Array.Copy(BitConverter.GetBytes(_rate.NewestRadPerSec), 0, record, WristRateAt, 4);
        Supervisor safety = supervisor;
        if (withEstimates)
        {
            TremorEstimate estimate = _estimate;
            Array.Copy(BitConverter.GetBytes(estimate.VoluntaryRadPerSec), 0, record, VoluntaryAt, 4);
            Array.Copy(BitConverter.GetBytes(estimate.TremorRadPerSec), 0, record, TremorAt, 4);
            Array.Copy(BitConverter.GetBytes(estimate.FrequencyHz), 0, record, FrequencyAt, 4);
            Array.Copy(BitConverter.GetBytes(estimate.AmplitudeRadPerSec), 0, record, AmplitudeAt, 4);
        }

        // An armed device has no fault, so while it stays armed neither byte changes.
        DeviceState state = safety.State;
        if (state != DeviceState.Armed || _state != DeviceState.Armed)
        {
            record[StateAt] = (byte)(_state = state);
            record[FaultAt] = (byte)safety.Fault;
        }

        record[MarksAt] = (byte)marks;
        record[MuscleAt] = (byte)(withEstimates ? safety.PulseMuscle : safety.PulseMuscle + HeldBit);
        int current = safety.PulseMicroamps;
        if (current != 0)
        {
            _hadPulse = true;
            int delay = safety.PulseDelayMicroseconds;
            record[CurrentAt] = (byte)current;
            record[CurrentAt + 1] = (byte)(current >> 8);
            record[PulseDelayAt] = (byte)delay;
            record[PulseDelayAt + 1] = (byte)(delay >> 8);
        }
        else if (_hadPulse)
        {
            _hadPulse = false;
            record[CurrentAt] = 0;
            record[CurrentAt + 1] = 0;
        }

        record[LoadAt] = (byte)cycle.LoadPercent;
        record[HandPacketsAt] = (byte)_hand.Count;
        record[ForearmPacketsAt] = (byte)_forearm.Count;
        if (sensors.LostSamples != _lostSamples)
        {
            LittleEndian.WriteInt16(record, LostSamplesAt, _lostSamples = sensors.LostSamples);
        }

        if (isLogging)
        {
            log.AddCycle(record, _hand, _forearm);
        }

        if (isSending)
        {
            telemetry.Add(record, state);
        }
    }
}
