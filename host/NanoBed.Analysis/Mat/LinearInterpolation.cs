using NanoBed.Sparse;
using NetTopologySuite.Geometries;
using NetTopologySuite.Triangulate;

namespace NanoBed.Analysis.Mat;

/// <summary>
/// Sun's comparison: linear interpolation over the Delaunay triangles of the cells that were read. A cell that lies in
/// no triangle takes the nearest reading.
/// </summary>
internal sealed class LinearInterpolation(int rows, int cols) : IFrameRecovery
{
    private readonly SampledCells _read = new(rows, cols);

    public StopReason? Recover(ReadOnlySpan<double> sampled, Span<double> image)
    {
        _read.Load(sampled);
        image.Fill(double.NaN);
        if (_read.Count >= 3 && _read.Count < image.Length)
        {
            var builder = new DelaunayTriangulationBuilder();
            builder.SetSites([.. _read.Cells.ToArray().Select(cell => new Coordinate(cell % cols, cell / cols))]);
            foreach (var corners in builder.GetSubdivision().GetTriangleVertices(includeFrame: false))
            {
                FillTriangle(corners[0].Coordinate, corners[1].Coordinate, corners[2].Coordinate, sampled, image);
            }
        }

        _read.Restore(image);
        for (var cell = 0; cell < image.Length && _read.Count > 0; cell++)
        {
            image[cell] = double.IsNaN(image[cell]) ? sampled[Nearest(cell)] : image[cell];
        }

        return null;
    }

    private static double TwiceArea(Coordinate a, Coordinate b, double x, double y) =>
        ((b.X - a.X) * (y - a.Y)) - ((b.Y - a.Y) * (x - a.X));

    private void FillTriangle(Coordinate a, Coordinate b, Coordinate c, ReadOnlySpan<double> values, Span<double> image)
    {
        var whole = TwiceArea(a, b, c.X, c.Y);
        var box = new Envelope(a, b);
        box.ExpandToInclude(c);
        for (var y = (int)box.MinY; y <= box.MaxY && whole != 0; y++)
        {
            for (var x = (int)box.MinX; x <= box.MaxX; x++)
            {
                var (nearA, nearB, nearC) =
                    (TwiceArea(b, c, x, y) / whole, TwiceArea(c, a, x, y) / whole, TwiceArea(a, b, x, y) / whole);
                if (nearA >= 0 && nearB >= 0 && nearC >= 0)
                {
                    image[(y * cols) + x] =
                        (nearA * values[Cell(a)]) + (nearB * values[Cell(b)]) + (nearC * values[Cell(c)]);
                }
            }
        }
    }

    private int Cell(Coordinate site) => ((int)site.Y * cols) + (int)site.X;

    private int Nearest(int cell)
    {
        var (nearest, least) = (0, int.MaxValue);
        foreach (var other in _read.Cells)
        {
            var (down, across) = ((other / cols) - (cell / cols), (other % cols) - (cell % cols));
            if ((down * down) + (across * across) is var distance && distance < least)
            {
                (nearest, least) = (other, distance);
            }
        }

        return nearest;
    }
}
