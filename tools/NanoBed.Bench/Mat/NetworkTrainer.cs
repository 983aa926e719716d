using System.Numerics.Tensors;
using NanoBed.Analysis.Mat;

namespace NanoBed.Bench.Mat;

/// <summary>Trains a network by Adam with weight decay, at a rate that falls linearly to zero.</summary>
internal sealed class NetworkTrainer(Perceptron network, double rate, double weightDecay)
{
    private const int BatchSize = 128;
    private const float Momentum = 0.9f;
    private const float SquareMomentum = 0.99f;

    private readonly float[] _gradient = new float[network.Weights.Length];
    private readonly float[] _mean = new float[network.Weights.Length];
    private readonly float[] _meanSquare = new float[network.Weights.Length];
    private readonly float[] _activations = new float[network.Hidden];
    private readonly float[] _output = new float[network.Outputs];

    /// <param name="examples">Each example's input.</param>
    /// <param name="toGradient">Turns the output for an example into the loss's gradient, in place.</param>
    /// <param name="passes">How many times to draw each example, on average.</param>
    /// <param name="random">Draws the first weights and the examples.</param>
    public Perceptron Train(IReadOnlyList<float[]> examples, Action<int, float[]> toGradient, int passes, Random random)
    {
        for (var i = 0; i < network.OutputOffset(0); i++)
        {
            network.Weights[i] = (float)(((2 * random.NextDouble()) - 1) / Math.Sqrt(network.Inputs));
        }

        var steps = passes * examples.Count / BatchSize;
        for (var step = 0; step < steps; step++)
        {
            Array.Clear(_gradient);
            for (var i = 0; i < BatchSize; i++)
            {
                var example = random.Next(examples.Count);
                network.Run(examples[example], _activations, _output);
                toGradient(example, _output);
                Propagate(examples[example]);
            }

            Descend((float)(rate * (steps - step) / steps));
        }

        return network;
    }

    private void Propagate(float[] input)
    {
        for (var i = 0; i < network.Outputs; i++)
        {
            AddGradient(_activations, _output[i], network.OutputOffset(i));
        }

        for (var unit = 0; unit < network.Hidden; unit++)
        {
            if (_activations[unit] > 0)
            {
                var blame = 0f;
                for (var i = 0; i < network.Outputs; i++)
                {
                    blame += _output[i] * network.Weights[network.OutputOffset(i) + unit];
                }

                AddGradient(input, blame, network.HiddenOffset(unit));
            }
        }
    }

    private void AddGradient(float[] input, float blame, int offset)
    {
        var gradient = _gradient.AsSpan(offset, input.Length);
        TensorPrimitives.MultiplyAdd(input, blame, gradient, gradient);
        _gradient[offset + input.Length] += blame;
    }

    private void Descend(float step)
    {
        // Keeps an unused weight's moments out of the subnormal range, where arithmetic crawls.
        const float Tiny = 1e-12f;
        var weights = network.Weights;
        for (var i = 0; i < weights.Length; i++)
        {
            _mean[i] = (Momentum * _mean[i]) + ((1 - Momentum) * _gradient[i]) + Tiny;
            _meanSquare[i] =
                (SquareMomentum * _meanSquare[i]) + ((1 - SquareMomentum) * _gradient[i] * _gradient[i]) + Tiny;
            weights[i] -= step * ((_mean[i] / MathF.Sqrt(_meanSquare[i])) + ((float)weightDecay * weights[i]));
        }
    }
}
