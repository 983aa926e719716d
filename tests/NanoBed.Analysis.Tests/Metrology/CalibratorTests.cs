using NanoBed.Analysis.Calibration;

namespace NanoBed.Analysis.Tests.Metrology;

public class CalibratorTests
{
    private static readonly MatForm Mat = new(MatKind.Proximity, 1, 4, LedMa: 100);

    [Fact]
    public void TheScaleIsThatOfSelzlersEquationSix()
    {
        const double KPaPerPsi = 6.894757;
        var calibrator = new Calibrator(Weigh((_, _) => 0));

        Assert.Null(calibrator.Add(0.1, Weigh((_, sensor) => 10 * (sensor + 1))));
        Assert.Null(calibrator.FitProblem);
        Assert.Equal(0.020937 / 100, calibrator.KPaPerCount(10.53 * 2.54 * 2.54) / KPaPerPsi, 1e-8);
    }

    [Fact]
    public void ASensorThatIsDeadOrMissesScansIsNoObstacle()
    {
        var calibrator = new Calibrator(Weigh((_, sensor) => sensor == 0 ? double.NaN : 0));

        Assert.Null(calibrator.Add(1, Weigh((scan, sensor) => sensor == 1 && scan % 20 < 3 ? double.NaN : 100)));
        Assert.Equal(300, calibrator.CountsPerKg, 9);
    }

    [Fact]
    public void ABadWeightIsRefusedWithItsCauseAndLeftOut()
    {
        var calibrator = new Calibrator(Weigh((_, _) => 0));

        Assert.Contains("hardly shows", calibrator.Add(1, Weigh((_, _) => 0)));
        Assert.Contains("hardly shows", calibrator.Add(1, Weigh((_, _) => -50)));
        Assert.Contains("load was unsteady", calibrator.Add(1, Weigh((scan, _) => scan < 80 ? 100 : 110)));
        Assert.Contains("prox2 is clipped", calibrator.Add(1, Weigh((_, sensor) => sensor == 2 ? 60_535 : 100)));
        Assert.Contains("prox3 has stopped", calibrator.Add(1, Weigh((_, sensor) => sensor == 3 ? double.NaN : 100)));
        Assert.Contains("No sensor", calibrator.Add(1, Weigh((_, _) => double.NaN)));
        Assert.Contains("0 readings", calibrator.Add(1, new Weighing(Mat)));
        Assert.Empty(calibrator.Weights);
    }

    [Fact]
    public void ATouchDuringTheTareIsRefused() => Assert.Contains(
        "tare was unsteady", new Calibrator(Weigh((scan, _) => scan < 10 ? 30 : 0)).Add(1, Weigh((_, _) => 100)));

    [Theory]
    [InlineData(290, false)]
    [InlineData(230, true)]
    public void AMatThatFlattensFitsPoorly(double countsAt3Kg, bool isRefused)
    {
        var calibrator = new Calibrator(Weigh((_, _) => 0));
        calibrator.Add(1, Weigh((_, _) => 100));
        calibrator.Add(3, Weigh((_, _) => countsAt3Kg));

        Assert.Equal(isRefused, calibrator.FitProblem is not null);
    }

    private static Weighing Weigh(Func<int, int, double> load)
    {
        var weighing = new Weighing(Mat);
        for (var scan = 0; scan < 100; scan++)
        {
            weighing.Add([.. Enumerable.Range(0, Mat.Cols).Select(sensor => 5000 + load(scan, sensor))]);
        }

        return weighing;
    }
}
