namespace Tremor.Dsp.Control;

/// <summary>What the guard against worsening asks of the supervisor.</summary>
internal enum GuardVerdict
{
    None,

    /// <summary>Stimulation may be doing harm. It must rest, and is tried again afterwards.</summary>
    InDoubt,

    /// <summary>Stimulation makes the tremor worse, and must stop.</summary>
    Worsening,
}
