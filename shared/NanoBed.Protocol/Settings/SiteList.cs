namespace NanoBed.Protocol;

/// <summary>
/// The form of <see cref="DeviceSettings.MatSites"/>: a byte for each site's row, then one for its column.
/// </summary>
internal static class SiteList
{
    public const int BytesPerSite = 2;
    public const int MaxBytes = BytesPerSite * MatLayout.MaxSites;

    public static int[] Cells(DeviceSettings settings)
    {
        var sites = settings.MatSites;
        var cells = new int[sites.Length / BytesPerSite];
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = (settings[Setting.MatCols] * sites[BytesPerSite * i]) + sites[(BytesPerSite * i) + 1];
        }

        return cells;
    }

    /// <summary>Whether the sites lie on the mat, in row-major order and each once.</summary>
    public static bool IsValid(DeviceSettings settings)
    {
        var cells = Cells(settings);
        for (var i = 0; i < cells.Length; i++)
        {
            if (settings.MatSites[BytesPerSite * i] >= settings[Setting.MatRows]
                || settings.MatSites[(BytesPerSite * i) + 1] >= settings[Setting.MatCols]
                || (i > 0 && cells[i] <= cells[i - 1]))
            {
                return false;
            }
        }

        return cells.Length <= MatLayout.MaxSites;
    }
}
