using System;
using Tremor.Firmware.Configuration;
using Tremor.Firmware.Logging;
using Tremor.Firmware.Safety;
using Tremor.Firmware.Timing;
using Tremor.Hal.Buses;
using Tremor.Protocol;
using Tremor.Protocol.Link;
using Tremor.Protocol.Settings;

namespace Tremor.Firmware.Link;

/// <summary>Serves a computer, a small step a cycle. No request can start stimulation.</summary>
internal sealed class CommandServer(
    ISerialPort port, Outbox outbox, Telemetry telemetry, LogRequests logRequests, CycleTimer timer,
    Supervisor supervisor, CalibrationTrain train, LiveSettings settings, SessionLog log, IStatusSource statusSource)
{
    private const int Payload = Frame.HeaderBytes;
    private const int Further = Payload + 1;
    private const int NoiseBytesPerCycle = 24;
    private const int PartialFrameMicroseconds = 60_000;

    // What goes on without a word from the computer: telemetry for 3 s, and a calibration, between trains, for a minute.
    private const int TelemetryLifeMicroseconds = 3_000_000;
    private const int CalibrationLifeMicroseconds = 60_000_000;
    private const int None = -1;

    /// <summary>Whether <see cref="Work"/> has something to do.</summary>
    public bool HasWork;

    /// <summary>Whether that work keeps a computer waiting.</summary>
    public bool IsServing;

    private readonly FrameReceiver _request = new(Frame.MaximumRequestPayload, NoiseBytesPerCycle);
    private readonly SettingsBatch _batch = new(settings);
    private readonly DeviceStatus _status = new();
    private bool _hasUnsearchedBytes;
    private bool _hasRequest;
    private int _statusStep;
    private long _lastByteMicroseconds;
    private long _lastRequestMicroseconds;
    private int _batchSequence = None;
    private int _trainSequence = None;

    /// <summary>Takes in what has arrived.</summary>
    public void Poll()
    {
        FrameReceiver request = _request;
        int arrived = port.Read(request.Buffer, request.Count, request.Buffer.Length - request.Count);
        if (arrived > 0)
        {
            request.Count += arrived;
            _lastByteMicroseconds = timer.StartMicroseconds;
            HasWork = _hasUnsearchedBytes = true;
        }
        else if (request.Count > 0 && !HasWork && timer.StartMicroseconds - _lastByteMicroseconds >= PartialFrameMicroseconds)
        {
            request.AbandonPartial();
            HasWork = _hasUnsearchedBytes = true;
        }
    }

    /// <summary>One cycle's share: finding a request, answering it, sealing the reply, or a step of a settings batch.</summary>
    public void Work(bool hasPlenty)
    {
        if (outbox.HasReply)
        {
            outbox.SendReply();
        }
        else if (_hasRequest)
        {
            Serve(_request);
        }
        else if (_hasUnsearchedBytes)
        {
            _hasUnsearchedBytes = false;
            _hasRequest = _request.TryTake();

            // The commonest frame, and small enough not to need a cycle of its own.
            if (_hasRequest && _request.Type == (int)MessageType.KeepAlive && _request.PayloadBytes == 0)
            {
                train.KeepAlive();
                Finish(_request);
            }
        }
        else if (_batchSequence != None)
        {
            StepBatch(hasPlenty);
        }

        HasWork = (IsServing = outbox.HasReply || _hasRequest || _batchSequence != None) || _hasUnsearchedBytes;
    }

    /// <summary>Ends what a computer that has gone away left running. A few times a second is enough.</summary>
    public void Lapse()
    {
        long silence = timer.StartMicroseconds - _lastRequestMicroseconds;
        if (silence >= TelemetryLifeMicroseconds)
        {
            telemetry.Switch(isOn: false);
        }

        if (silence >= CalibrationLifeMicroseconds && supervisor.State is DeviceState.AwaitingConsent or DeviceState.Calibrating)
        {
            supervisor.Stop();
        }
    }

    private void Serve(FrameReceiver request)
    {
        // Three requests need cycles of preparation.
        if (request.Type == (int)MessageType.Status && (_statusStep = (_statusStep + 1) % 3) != 0)
        {
            PrepareStatus();
            return;
        }

        if (request.Type == (int)MessageType.Telemetry && request.Version == Frame.Version && !SwitchTelemetry(request))
        {
            return;
        }

        if (request.Type == (int)MessageType.LogControl && !supervisor.Hold())
        {
            return;
        }

        try
        {
            Answer(request);
        }
        finally
        {
            Finish(request);
            supervisor.Release();
        }
    }

    // What has been gathered goes ahead of the reply, so that nothing trails in afterwards.
    private bool SwitchTelemetry(FrameReceiver request)
    {
        telemetry.Switch(request.PayloadBytes >= 1 && request.Buffer[Payload] == 1);
        return telemetry.IsOn || !telemetry.HasWork;
    }

    private void PrepareStatus()
    {
        if (_statusStep == 1)
        {
            statusSource.Describe(_status);
        }
        else
        {
            _status.Write(outbox.Draft, Further);
        }
    }

    private void Finish(FrameReceiver request)
    {
        request.Release();
        _hasRequest = false;
        _hasUnsearchedBytes = request.Count > 0;
        _lastRequestMicroseconds = timer.StartMicroseconds;
    }

    private void Answer(FrameReceiver request)
    {
        Result result = Result.Done;
        int furtherBytes = 0;

        // A stop is obeyed whatever version it claims to be.
        if (request.Version != Frame.Version && request.Type != (int)MessageType.Stop)
        {
            outbox.Reply(request.Type, request.Sequence, Result.WrongVersion, 0);
            return;
        }

        switch ((MessageType)request.Type)
        {
            case MessageType.Hello:
                furtherBytes = Greet(request);
                break;
            case MessageType.Status:
                _status.WriteRest(outbox.Draft, Further);
                furtherBytes = DeviceStatus.Bytes;
                break;
            case MessageType.Stop:
                logRequests.IsStreaming = false;
                supervisor.Stop();
                break;
            case MessageType.GetSettings:
                Array.Copy(settings.Image, 0, outbox.Draft, Further, SettingsImage.Bytes);
                furtherBytes = SettingsImage.Bytes;
                break;
            case MessageType.SetSettings:
                BeginBatch(request);
                return;
            case MessageType.Telemetry:
                break;
            case MessageType.RequestCalibration:
                supervisor.AwaitConsent();
                result = supervisor.State == DeviceState.Armed ? Result.WhileArmed : Result.Done;
                break;
            case MessageType.Train:
                result = StartTrain(request);
                break;
            case MessageType.KeepAlive:
                train.KeepAlive();
                return;
            case MessageType.LogControl or MessageType.LogList or MessageType.LogRead or MessageType.LogMarkDownloaded or MessageType.LogDelete:
                logRequests.Answer(request);
                return;
            case >= MessageType.TelemetryRecord:
                // Our own frames, come back on a looped cable. Answering them would never end.
                return;
            default:
                result = Result.UnknownRequest;
                break;
        }

        outbox.Reply(request.Type, request.Sequence, result, furtherBytes);
    }

    private int Greet(FrameReceiver request)
    {
        if (request.PayloadBytes >= 8)
        {
            log.PowerUpUnixSeconds = BitConverter.ToInt64(request.Buffer, Payload) - (timer.StartMicroseconds / 1_000_000);
        }

        logRequests.IsStreaming = false;
        outbox.Draft[Further] = FirmwareVersion.Major;
        outbox.Draft[Further + 1] = FirmwareVersion.Minor;
        outbox.Draft[Further + 2] = FirmwareVersion.Patch;
        return 3;
    }

    private Result StartTrain(FrameReceiver request)
    {
        if (supervisor.State != DeviceState.Calibrating)
        {
            return Result.NotCalibrating;
        }

        if (request.PayloadBytes % TrainFormat.EntryBytes != 0 || request.PayloadBytes > TrainFormat.MaximumEntries * TrainFormat.EntryBytes)
        {
            return Result.Malformed;
        }

        // A retry whose first try got through must not play the train twice.
        if (request.Sequence != _trainSequence)
        {
            _trainSequence = request.Sequence;
            train.Start(request.Buffer, Payload, request.PayloadBytes);
        }

        return Result.Done;
    }

    private void BeginBatch(FrameReceiver request)
    {
        int length = request.PayloadBytes - 1;
        if (request.Sequence == _batchSequence)
        {
            return;
        }

        if (_batchSequence != None || length < 0 || length > SettingsBatch.MaximumBytes || length % SettingsImage.EntryBytes != 0)
        {
            outbox.Reply(request.Type, request.Sequence, _batchSequence != None ? Result.Busy : Result.Malformed, 0);
            return;
        }

        _batchSequence = request.Sequence;
        _batch.Begin(request.Buffer, Payload + 1, length, request.Buffer[Payload] == 1);
    }

    private void StepBatch(bool hasPlenty)
    {
        if (_batch.IsAboutToSave && !supervisor.Hold())
        {
            return;
        }

        Result result = _batch.Step(supervisor.State, hasPlenty ? 3 : 1);
        supervisor.Release();
        if (result != Result.Busy)
        {
            outbox.Draft[Further] = (byte)_batch.Detail;
            outbox.Reply((int)MessageType.SetSettings, _batchSequence, result, 1);
            _batchSequence = None;
        }
    }
}
