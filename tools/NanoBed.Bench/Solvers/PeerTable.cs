using System.ComponentModel;
using System.Diagnostics;
using NanoBed.Sparse;

namespace NanoBed.Bench.Solvers;

/// <summary>Our solvers beside scikit-learn's and SciPy's, on the same frames and masks, one thread each.</summary>
internal static class PeerTable
{
    private const int Passes = 10;

    // HiGHS takes over a second for each, so it gets one frame of each person.
    private const int HighsFrames = 9;

    // Enough signals for scikit-learn's Gram matrix to be a small part of its time.
    private const int BatchCopies = 10;

    // scikit-learn measures its gap against ‖samples‖². This, its default, keeps it within our tolerance.
    private const double PeerLassoTolerance = 1e-4;

    private delegate double Objective(SolverRig rig, MaskedFrame frame, double[] coefficients);

    public static bool TryPrint(MaskedFrame[] torsos)
    {
        try
        {
            Print(torsos);
            return true;
        }
        catch (Exception failure) when (failure is Win32Exception or IOException)
        {
            Console.Error.WriteLine($"The peers need Python with scikit-learn and SciPy: {failure.Message}");
            return false;
        }
    }

    private static void Print(MaskedFrame[] torsos)
    {
        var omp = new PeerRequest("omp", torsos) { Atoms = SolverBenchmark.TorsoAtoms, Repeats = Passes };
        var oneMask = torsos.Select(frame => new MaskedFrame(frame.Rows, frame.Cols, frame.Image, torsos[0].Cells));
        var batch = omp with
        {
            Problems = [.. Enumerable.Repeat(oneMask, BatchCopies).SelectMany(frames => frames)],
            SharedMask = true,
            Repeats = 1,
        };
        var lasso = new Lasso();
        var peerLasso = new PeerRequest("lasso", torsos)
        {
            RelativePenalty = lasso.RelativePenalty,
            Tolerance = PeerLassoTolerance,
            Repeats = Passes,
        };
        Objective misfit = (rig, frame, x) => rig.SquaredMisfit(frame, x);
        Objective l1 = (_, _, x) => x.Sum(Math.Abs);
        Objective penalised = (rig, frame, x) =>
            misfit(rig, frame, x) / 2 + lasso.RelativePenalty * rig.MaxPenalty(frame) * l1(rig, frame, x);
        (string[] Cells, string Versions)[] rows =
        [
            Compare($"OMP, {omp.Atoms} atoms", "scikit-learn", new Omp(omp.Atoms), omp, misfit),
            Compare("OMP, one shared mask", "scikit-learn with Gram", new Omp(omp.Atoms), batch, misfit),
            Compare("LASSO", "scikit-learn", lasso, peerLasso, penalised),
            Compare("Interior point", "HiGHS", new InteriorPoint(), new("highs", torsos[..HighsFrames]), l1),
        ];
        MarkdownTable.Print(
            "Beside the peers",
            ["Solver", "Peer", "Frames", "Ours, ms", "Peer, ms", "Times as fast", "Image error, ours / peer",
                "Largest difference in objective"],
            rows.Select(row => row.Cells));
        Console.WriteLine($"{rows[0].Versions}\n");
    }

    private static (string[] Cells, string Versions) Compare(
        string name, string peerName, SparseSolver solver, PeerRequest request, Objective objective)
    {
        var frames = request.Problems;
        var rig = new SolverRig(solver, request.Rows, request.Cols);
        var peer = Ask(request);
        var seconds = rig.MeanSeconds(frames, Passes);
        double error = 0, peerError = 0, difference = 0;
        foreach (var (frame, theirs) in frames.Zip(peer.Coefficients))
        {
            rig.Solve(frame);
            error += rig.ImageError(frame, rig.Coefficients) / frames.Count;
            peerError += rig.ImageError(frame, theirs) / frames.Count;
            var ratio = objective(rig, frame, rig.Coefficients) / objective(rig, frame, theirs);
            difference = Math.Max(difference, Math.Abs(ratio - 1));
        }

        var peerSeconds = peer.Seconds.Average();
        return (
            [name, peerName, $"{frames.Count}", $"{1000 * seconds:F2}", $"{1000 * peerSeconds:F2}",
                $"{peerSeconds / seconds:F1}", $"{100 * error:F2}% / {100 * peerError:F2}%", $"{100 * difference:F5}%"],
            peer.Versions);
    }

    private static PeerReply Ask(PeerRequest request)
    {
        var python = Environment.GetEnvironmentVariable("NANOBED_PYTHON") ?? "/usr/bin/python3";
        using var process = Process.Start(new ProcessStartInfo(python, [PeerRequest.Script, "--benchmark"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!;
        process.StandardInput.Write(request.ToJson());
        process.StandardInput.Close();
        var reply = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? PeerReply.FromJson(reply)
            : throw new IOException($"{PeerRequest.Script} failed.");
    }
}
