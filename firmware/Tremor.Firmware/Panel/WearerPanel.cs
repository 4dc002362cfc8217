using Tremor.Firmware.Logging;
using Tremor.Firmware.Safety;
using Tremor.Hal;
using Tremor.Protocol;

namespace Tremor.Firmware.Panel;

/// <summary>The button and the light: all that the wearer needs, and the only way to start stimulation.</summary>
internal sealed class WearerPanel(IBoard board, Supervisor supervisor, Readiness readiness, SessionLog log)
{
    private readonly WearerButton _button = new(board.Button);
    private readonly StatusLight _light = new(board.Light);
    private bool _isStarting;
    private bool _wasLive;
    private bool _awaitedConsent;

    /// <summary>Call about twenty times a second. True when the button had an effect.</summary>
    public bool PollButton(int milliseconds)
    {
        bool wasStarting = _isStarting;
        _isStarting = false;
        bool wasHeld = _button.Poll(milliseconds);
        if (supervisor.IsLive)
        {
            if (_button.IsPressed)
            {
                supervisor.Stop();
            }

            return !supervisor.IsLive;
        }

        // The press that stopped it must not go on to count as a hold, nor a hold meant as consent to arm it.
        bool awaitsConsent = supervisor.State == DeviceState.AwaitingConsent;
        bool hasLostMeaning = _wasLive || (_awaitedConsent && !awaitsConsent);
        _wasLive = false;
        _awaitedConsent = awaitsConsent;
        if (hasLostMeaning)
        {
            _button.Consume();
            return false;
        }

        if (!(wasHeld || wasStarting) || _button.IsPressed || FindRefusal() != Reason.None)
        {
            return false;
        }

        if (wasHeld)
        {
            // Opening a log can stall, so stimulation starts a round later, on fresh checks.
            log.OpenForStimulation();
            return _isStarting = true;
        }

        supervisor.GoLive();
        return _wasLive = true;
    }

    /// <summary>Call ten times a second.</summary>
    public void StepLight()
    {
        DeviceState state = supervisor.State;

        // Of the supervisor's marks, those above a brief pause are the two rests: after the dose, and in doubt.
        _light.Step(
            supervisor.IsLive ? (supervisor.Marks > CycleMarks.Paused ? StatusLight.Resting : state == DeviceState.Armed ? StatusLight.Armed : StatusLight.Calibrating)
            : _button.IsHeld && FindRefusal() == Reason.None ? StatusLight.Armed
            : state == DeviceState.Faulted ? StatusLight.Faulted
            : FindRefusal() != Reason.None ? StatusLight.CannotArm
            : state == DeviceState.AwaitingConsent ? StatusLight.AwaitingConsent
            : StatusLight.Ready);
    }

    public Reason FindRefusal() => readiness.FindRefusal(supervisor.State is DeviceState.AwaitingConsent or DeviceState.Calibrating);
}
