using NanoBed.Sparse;

namespace NanoBed.Analysis.Mat;

/// <summary>Recovers an image from one frame alone. It holds scratch space, so give each thread its own.</summary>
internal interface IFrameRecovery
{
    /// <param name="sampled">A frame, row-major, with NaN in each cell that was not read.</param>
    /// <param name="image">Receives every cell; all NaN if the frame holds none.</param>
    /// <returns>Why the sparse solver stopped, if one ran.</returns>
    StopReason? Recover(ReadOnlySpan<double> sampled, Span<double> image);
}
