namespace NanoBed.Analysis.Sounds;

/// <summary>A musical sound that lasts part of a breath and changes its pitch.</summary>
/// <param name="Score">How far it stood out, summed over its length.</param>
internal readonly record struct Wheeze(double StartS, double EndS, double PitchHz, double Score);
