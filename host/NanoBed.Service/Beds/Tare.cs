using NanoBed.Analysis.Events;
using NanoBed.Service.Live;

namespace NanoBed.Service.Beds;

/// <summary>Takes the present load on a bed's mats as their zero.</summary>
internal static class Tare
{
    /// <summary>Why it cannot be done now; null if it can.</summary>
    public static string? Refusal(BootAnalysis analysis, bool isFresh)
    {
        if (!isFresh || (analysis.Mat is null && analysis.Proximity is null))
        {
            return "No mat is sending frames.";
        }

        if (analysis.Mat is { ReadsSites: true })
        {
            return "The device reads only a few sites, and a tare needs every cell.";
        }

        // Load alone may be heavy bedding, which is what a tare is for.
        return analysis.Findings() is { Presence: Presence.Occupied } seen && (seen.Heart ?? seen.Breathing) is not null
            ? "Someone is in the bed. Tare takes the present load as zero, so the bed must be empty."
            : null;
    }

    /// <summary>Measures now, and gives the change to make to the stored bed.</summary>
    public static Func<BedRecord, BedRecord> Measure(BootAnalysis analysis)
    {
        var counts = analysis.Mat?.LinearCounts().Select(value => Math.Round(value, 1)).ToArray();
        var proximity = analysis.Proximity?.Tared();
        return bed => bed with { Preferences = Tared(bed.Preferences) };

        BedPreferences Tared(BedPreferences old) => old with
        {
            MatCalibration = counts is null ? old.MatCalibration : old.MatCalibration with { TareCounts = counts },
            ProximityCalibration = proximity ?? old.ProximityCalibration,
        };
    }
}
