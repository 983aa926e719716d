namespace NanoBed.Analysis.FewSensors;

/// <summary>
/// Farnoosh's sites: the peak of the heel, of the toes, and of the inner and the outer metatarsal heads, then cells at
/// random. A technician marked the paper's regions; here they are shares of the footprint's length.
/// </summary>
internal static class RegionPeaks
{
    private const double HeelEnd = 0.3;
    private const double BallStart = 0.55;
    private const double BallEnd = 0.8;
    private const double ToesStart = 0.83;

    // Cells below this share of the highest mean peak are outside the footprint.
    private const double OutlineShare = 0.05;

    /// <summary>Fewer than asked for if no more sensors fit on the loaded cells.</summary>
    public static int[] Choose(TrainingSet set, SensorLayout grid, int count, Random random)
    {
        var steps = Steps.Split(set.Frames);
        var (typical, landing) = (new double[grid.CellCount], new double[grid.CellCount]);
        foreach (var step in steps.DefaultIfEmpty(..))
        {
            var peaks = Steps.PeakImage(set.Frames, step);
            foreach (var cell in set.Cells)
            {
                typical[cell] += peaks[cell];
                landing[cell] += Math.Max(0, set.Frames[step.Start.Value][cell]);
            }
        }

        var least = OutlineShare * typical.Max();
        int[] outline = [.. set.Cells.Where(cell => typical[cell] > least)];
        var sites = new List<int>();
        var regions = Regions(outline, typical, landing, grid.Cols)
            .Select(region => region.OrderByDescending(cell => grid.ReadAt(cell, set.Peaks)).ToArray());
        int[] shuffled = [.. outline];
        random.Shuffle(shuffled);
        foreach (var cells in regions.Concat(Enumerable.Repeat<int[]>([.. shuffled, .. set.Cells], count)))
        {
            sites.AddRange(cells.Where(cell => !sites.Exists(site => grid.Overlap(site, cell))).Take(1).ToArray());
        }

        return [.. sites.Take(count).Order()];
    }

    private static IEnumerable<int>[] Regions(int[] outline, double[] typical, double[] landing, int cols)
    {
        var foot = Footprint.Of(typical, cols);
        var places = outline.ToDictionary(cell => cell, cell => foot.Locate(cell, cols));
        var (heel, toes) = (places.Values.Min(place => place.Along), places.Values.Max(place => place.Along));

        // The heel is the end that lands first.
        (heel, toes) = outline.Sum(cell => landing[cell] * places[cell].Along) > 0 ? (toes, heel) : (heel, toes);
        double Share(int cell) => (places[cell].Along - heel) / (toes - heel);
        int[] ball =
            [.. outline.Where(cell => Share(cell) is >= BallStart and <= BallEnd).OrderBy(cell => places[cell].Across)];

        // The middle third lies under the second and third metatarsal heads.
        return
        [
            outline.Where(cell => Share(cell) <= HeelEnd),
            ball.Take(ball.Length / 3),
            outline.Where(cell => Share(cell) >= ToesStart),
            ball.TakeLast(ball.Length / 3),
        ];
    }
}
