namespace NanoBed.Formats;

/// <summary>Named as --time-unit takes them.</summary>
internal enum TimeUnit
{
    /// <summary>The time column is ignored.</summary>
    None,
    S,
    Ms,
    Us,
    Ns,
    Min,
    H,
    Days,
}
