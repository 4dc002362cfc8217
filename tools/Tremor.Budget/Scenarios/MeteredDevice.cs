using System.Reflection;
using Tremor.Boards.Virtual;
using Tremor.Boards.Virtual.Platform;
using Tremor.Boards.Virtual.Wearer;
using Tremor.Budget.Metering;
using Tremor.Budget.Platform;
using Tremor.Device;
using Tremor.Hal;

namespace Tremor.Budget.Scenarios;

/// <summary>The deployed image, ESP32 adapters and pin map included, running on a virtual board with a client on its link.</summary>
internal sealed class MeteredDevice
{
    private readonly string _scenario;
    private readonly Action _runCycle;
    private bool _usedStorage;

    public MeteredDevice(Assembly image, Scenario scenario, bool profiles)
    {
        _scenario = scenario.Name;
        Board = new VirtualBoard(new SimulatedWearer(WearerProfile.SlowTremor, scenario.NoiseSeed), scenario.Board());
        Board.Pulsed += _ => Pulses++;
        Board.Clock.Calling += call => _usedStorage |= call == PlatformCall.Storage;
        Wiring.Connect(Board);
        Meter = Meter.Start(profiles);

        // What Main does, but a cycle at a time.
        Firmware = Create(image, "Tremor.Firmware.Controller", Create(image, "Tremor.Boards.Esp32S3.Esp32S3Board"));
        _runCycle = Firmware.GetType().GetMethod("RunCycle")!.CreateDelegate<Action>(Firmware);
        Meter.Take();
        Meter.Allocators.Clear();
        Meter.Findings.RemoveWhere(finding => finding.Rule == Meter.UnpricedRule);
        Device = new VirtualDevice(Board, RunCycle);
        Client = new DeviceClient(Device);
    }

    public VirtualBoard Board { get; }

    public VirtualDevice Device { get; }

    public DeviceClient Client { get; }

    public Meter Meter { get; }

    /// <summary>The image's own Controller, which is not the desktop's type of that name.</summary>
    public object Firmware { get; }

    public List<MeteredCycle> Cycles { get; } = [];

    /// <summary>How many have reached the skin.</summary>
    public int Pulses { get; private set; }

    /// <summary>Names the cycles from now on.</summary>
    public string Activity { get; set; } = "starting";

    private long EnableEdge => ((VirtualOutputPin)((IBoard)Board).Enable).LastEdgeMicroseconds;

    private static object Create(Assembly image, string type, params object[] arguments) =>
        image.GetType(type, throwOnError: true)!.GetConstructors().Single().Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null);

    private void RunCycle()
    {
        long edge = EnableEdge;
        _usedStorage = false;
        long started = Board.Clock.NowMicroseconds;
        _runCycle();
        bool startedSensors = Board.HandChip.ResetAtMicroseconds >= started || Board.ForearmChip.ResetAtMicroseconds >= started;
        Cycles.Add(new MeteredCycle(_scenario, Activity, Meter.Take(), EnableEdge != edge, _usedStorage || startedSensors));
    }
}
