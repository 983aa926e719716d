using NanoBed.Sparse;

namespace NanoBed.Analysis.FewSensors;

/// <summary>All that it takes to turn a few sensors' readings into a full image.</summary>
/// <param name="RateHz">The frame rate that it was learned at.</param>
/// <param name="PeakReading">The largest reading in training, in the frames' own unit.</param>
/// <param name="Atoms">The dictionary: an image of unit length in each row.</param>
/// <param name="Sparsity">How many atoms make one image.</param>
/// <param name="Regression">Null for a model of the paper's methods.</param>
internal sealed record SensorModel(
    SensorLayout Layout, double RateHz, double PeakReading, RowMatrix Atoms, int Sparsity, ImageRegression? Regression)
{
    public const int MaxCells = 128 * 128;
    public const int MaxAtoms = 1024;

    /// <summary>The most values in a dictionary, which keeps a model's file under its limit.</summary>
    public const int MaxAtomValues = 2_200_000;

    private const double RateTolerance = 1.25;

    /// <summary>Whether frames at this rate move, from one to the next, as those in training did.</summary>
    public bool SuitsRate(double rateHz) => rateHz / RateHz is >= 1 / RateTolerance and <= RateTolerance;
}

/// <summary>The auto method: readings give the weights of a few principal images.</summary>
/// <param name="Basis">An image in each row.</param>
/// <param name="WithHistory">Takes the features of a <see cref="ReadingHistory"/>.</param>
/// <param name="Alone">Takes one frame's readings, for when there is no past.</param>
internal sealed record ImageRegression(RowMatrix Basis, KernelRidge WithHistory, KernelRidge Alone);
