using Tremor.Protocol.Settings;

namespace Tremor.Benchmarks.Guard;

/// <summary>A law, and the stimulator that gives it.</summary>
internal sealed record Therapy(string Name, int Law, int Stimulator = 0)
{
    public static Therapy ModelBased { get; } = new("model-based", LawRows.ModelBased);
    public static Therapy OutOfPhase { get; } = new("out-of-phase", LawRows.OutOfPhase);
    public static Therapy CoContraction { get; } = new("co-contraction", LawRows.CoContraction);
    public static Therapy NeuroStimDuino { get; } = new("NeuroStimDuino", LawRows.CoContraction, DeviceRows.NeuroStimDuino);
    public static IReadOnlyList<Therapy> All { get; } = [ModelBased, OutOfPhase, CoContraction, NeuroStimDuino];
}
