namespace NanoBed.Analysis.Posture;

/// <summary>With the head at row 0, a sleeper on the right side has the knees towards the last column.</summary>
internal enum BodyPosture
{
    Unknown,
    Supine,
    Left,
    Right,
    Prone,
    Empty,
}

/// <param name="Posture">How the sleeper lies.</param>
/// <param name="Confidence">The network's probability for a lying posture; NaN for the others.</param>
internal readonly record struct PostureEstimate(BodyPosture Posture, double Confidence = double.NaN);
