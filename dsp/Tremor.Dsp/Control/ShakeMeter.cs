using System;

namespace Tremor.Dsp.Control;

/// <summary>
/// How much the wrist shakes, and how much shaking the pulses account for. Both are mean squares of the rate, in (rad/s)²,
/// and true to scale at the tremor's frequency. It is stepped 50 times a second.
/// </summary>
internal sealed class ShakeMeter
{
    /// <summary>The pole of two high-pass stages, at 4.8 Hz. It keeps out the wrist's own ringing, which outlasts a pause.</summary>
    private const float HighPassPole = 0.55f;

    /// <summary>At 1.3 Hz, for co-contraction. That quickens the ringing, which the steeper filter would take for harm.</summary>
    private const float GentleHighPassPole = 0.85f;

    // Running averages over 0.08, 0.08 and 0.12 s.
    private const float SeenStep = 0.22f;
    private const float SteadyStep = 0.22f;
    private const float DrivenStep = 0.16f;

    private const float ResonatorQuality = 1.5f;

    /// <summary>Two drives of a fifth of a muscle, in opposite directions.</summary>
    private const float StrongReversal = -0.04f;

    /// <summary>
    /// Rises while strong pulses change muscle on three beats in four. A tremor of 12 Hz calls for two, so the loop is then
    /// oscillating by itself. That stiffens the wrist and can hide the tremor, at the full current of both muscles.
    /// </summary>
    public int BuzzingBeats;

    /// <summary>The shaking that the sensors see.</summary>
    public float SeenPower;

    /// <summary>The same, averaged again, since a loop that has gone wrong shakes unevenly.</summary>
    public float SteadyPower;

    /// <summary>The shaking that the pulses alone would cause. While they cancel a tremor, this is that tremor.</summary>
    public float DrivenPower;

    private float _pole;
    private float _seenWeight;
    private float _slow;
    private float _slower;
    private float _a1;
    private float _a2;
    private float _inputGain;
    private float _driven;
    private float _drivenBefore;
    private float _lastSent;
    private bool _mayAlternate;

    /// <summary>Stands a resonator in for muscles and wrist, with their gain at the tremor's frequency.</summary>
    public void Configure(LawSettings settings)
    {
        _mayAlternate = settings.Law == ControlLaw.CoContraction;
        float turnRad = 2 * (float)Math.PI * settings.TremorHz / 50;
        float radius = 1 / (1 + turnRad / (2 * ResonatorQuality));
        float cosine = (float)Math.Cos(turnRad);
        _a1 = -2 * radius * cosine;
        _a2 = radius * radius;

        // Power gains at the tremor's frequency: of a difference of neighbours, of their sum, and of the resonator's denominator.
        float differenceGain = 2 - 2 * cosine, sumGain = 2 + 2 * cosine;
        float denominatorGain = (1 - radius) * (1 - radius) * (1 + radius * (radius + 2 - 4 * cosine * cosine));
        _inputGain = settings.ResponseRadPerSec * (float)Math.Sqrt(denominatorGain / differenceGain) / sumGain;

        float pole = _pole = _mayAlternate ? GentleHighPassPole : HighPassPole;
        float lostAmplitude = (1 + pole * (pole - 2 * cosine)) / differenceGain;
        _seenWeight = SeenStep * lostAmplitude * lostAmplitude;
    }

    public void Reset()
    {
        SeenPower = SteadyPower = DrivenPower = _slow = _slower = _driven = _drivenBefore = _lastSent = 0;
        BuzzingBeats = 0;
    }

    public void Process(float rateRadPerSec, float sentDrive)
    {
        float pole = _pole, fast = rateRadPerSec - _slow, shake = fast - _slower;
        _slow = rateRadPerSec - pole * fast;
        _slower = fast - pole * shake;
        SteadyPower = (1 - SteadyStep) * SteadyPower + SteadyStep * (SeenPower = (1 - SeenStep) * SeenPower + _seenWeight * shake * shake);

        float lastSent = _lastSent;
        if (sentDrive * lastSent < StrongReversal && !_mayAlternate)
        {
            BuzzingBeats++;
        }
        else if (BuzzingBeats > 0)
        {
            BuzzingBeats -= 3;
        }

        _lastSent = sentDrive;

        // A zero at 0 Hz and two at 25 Hz: a slow pull and a buzz move the wrist little, and must not pass for cancelled tremor.
        float before = _drivenBefore;
        float driven = (_driven = _inputGain * (sentDrive + lastSent) - _a1 * (_drivenBefore = _driven) - _a2 * before) - before;
        DrivenPower = (1 - DrivenStep) * DrivenPower + DrivenStep * driven * driven;
    }
}
