using System.Reflection;
using Tremor.Boards.Virtual;
using Tremor.Dsp.Control;

namespace Tremor.Benchmarks.Guard;

/// <summary>Blinds a virtual device's guard, to show what a fault would do without it. The firmware has no setting for that.</summary>
internal static class GuardBypass
{
    public static void Apply(VirtualDevice device)
    {
        object law = Read(Read(device.Firmware!, "_loop"), "_law"), guard = Read(law, "_guard");
        var meter = (ShakeMeter)Read(law, "_meter");
        Field(guard, "_allowedRatio").SetValue(guard, 1e30f);
        Field(guard, "_firstTrialSteps").SetValue(guard, 0);
        Field(guard, "_stepsToFirstTrial").SetValue(guard, 0);
        device.Board.Wearer.Stepped += () => meter.BuzzingBeats = 0;
    }

    private static object Read(object owner, string name) => Field(owner, name).GetValue(owner)!;

    private static FieldInfo Field(object owner, string name) =>
        owner.GetType().GetField(name, BindingFlags.Instance | BindingFlags.NonPublic) ?? throw new MissingFieldException(owner.GetType().Name, name);
}
