using System.Text.Json;

namespace NanoBed.Bench.Solvers;

/// <summary>What tools/peers/sparse_peers.py is asked to solve. The solver tests compile this file too.</summary>
internal sealed record PeerRequest(string Method, IReadOnlyList<MaskedFrame> Problems)
{
    public const string Script = "tools/peers/sparse_peers.py";

    public int Rows => Problems[0].Rows;

    public int Cols => Problems[0].Cols;

    public int Atoms { get; init; }

    public double RelativePenalty { get; init; }

    public double Tolerance { get; init; }

    public double[] Weights { get; init; } = [];

    public bool SharedMask { get; init; }

    public int Repeats { get; init; } = 1;

    public string ToJson() => JsonSerializer.Serialize(this, JsonSerializerOptions.Web);
}

/// <summary>The peer's answer and its CPU time, for each problem.</summary>
internal sealed record PeerReply(string Versions, double[][] Coefficients, double[] Seconds)
{
    public static PeerReply FromJson(string json) =>
        JsonSerializer.Deserialize<PeerReply>(json, JsonSerializerOptions.Web)!;
}
