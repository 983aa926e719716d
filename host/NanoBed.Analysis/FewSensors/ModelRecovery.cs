using System.Numerics.Tensors;
using NanoBed.Analysis.Mat;
using NanoBed.Sparse;

namespace NanoBed.Analysis.FewSensors;

/// <summary>Turns a model's readings into full images, frame after frame. Give each thread its own.</summary>
internal sealed class ModelRecovery : IFrameRecovery
{
    private readonly SensorModel _model;
    private readonly bool _isRaw;
    private readonly ImageRegression? _regression;
    private readonly SensedAtoms _sensed;
    private readonly SparseSolver _solver;
    private readonly ReadingHistory _history;
    private readonly double[] _readings, _features, _weights;

    /// <param name="model">The model.</param>
    /// <param name="options">Auto is the model's regression, or OMP if it has none. Linear uses no model.</param>
    public ModelRecovery(SensorModel model, RecoveryOptions options)
    {
        var (sensors, sparsity) = (model.Layout.Sites.Length, options.Atoms ?? model.Sparsity);
        (_model, _isRaw) = (model, options.Raw);
        _regression = options.Method == RecoveryMethod.Auto ? model.Regression : null;
        _sensed = new SensedAtoms(model.Atoms, sensors, model.Layout.Read);
        _solver = options.Method switch
        {
            RecoveryMethod.Auto or RecoveryMethod.Omp => new Omp(sparsity) { MinSine = SensedAtoms.MinSine },
            RecoveryMethod.Stomp => new StagewiseOmp(sparsity) { MinSine = SensedAtoms.MinSine },
            RecoveryMethod.Lasso => new Lasso(),
            RecoveryMethod.InteriorPoint => new InteriorPoint(),
            _ => throw new ArgumentException($"{options.Method} uses no model.", nameof(options)),
        };
        _history = new ReadingHistory(sensors);
        _readings = new double[sensors];
        _features = new double[ReadingHistory.FeaturesPerSensor * sensors];
        _weights = new double[(_regression?.Basis ?? model.Atoms).Rows];
    }

    /// <summary>The last frame's; NaN for a sensor that was not read.</summary>
    public ReadOnlySpan<double> Readings => _readings;

    /// <summary>The next frame does not follow the last.</summary>
    public void Forget() => _history.Reset();

    /// <summary>The image is all NaN unless every sensor was read.</summary>
    public StopReason? Recover(ReadOnlySpan<double> sampled, Span<double> image)
    {
        var layout = _model.Layout;
        layout.Read(sampled, _readings);
        if (!Array.TrueForAll(_readings, double.IsFinite))
        {
            Forget();
            image.Fill(double.NaN);
            return null;
        }

        StopReason? reason = null;
        if (_regression is null)
        {
            reason = _sensed.Code(_solver, _readings, _weights).Reason;
        }
        else
        {
            Regress(_regression);
        }

        (_regression?.Basis ?? _model.Atoms).Combine(_weights, image);
        if (!_isRaw)
        {
            TensorPrimitives.Max(image, 0, image);
            for (var sensor = 0; layout.Side == 1 && sensor < _readings.Length; sensor++)
            {
                image[layout.Sites[sensor]] = _readings[sensor];
            }
        }

        return reason;
    }

    private void Regress(ImageRegression regression)
    {
        var hasPast = _history.HasPast;
        _history.Push(_readings, _features);
        if (_history.IsIdle)
        {
            Array.Clear(_weights);
        }
        else if (hasPast)
        {
            regression.WithHistory.Predict(_features, _weights);
        }
        else
        {
            regression.Alone.Predict(_readings, _weights);
        }
    }
}
