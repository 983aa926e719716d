using System.Text.Json;
using NanoBed.Analysis.Proximity;
using NanoBed.Protocol;
using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Sleepers;

namespace NanoBed.Analysis.Tests;

public class ProximityMonitorTests
{
    private const int RateHz = 10;

    private readonly ProximityMonitor _mat = new(4);
    private readonly Random _noise = new(1);
    private int _scans;

    [Fact]
    public void PressureFollowsSelzlersEquations()
    {
        Feed(1, (_, _) => 0);
        Assert.True(double.IsNaN(_mat.TotalPressure) && _mat.Pressures.All(double.IsNaN));

        _mat.Calibration = new(null, [5000, 5100, 5200, 5300], null);
        Assert.Equal(double.NaN, _mat.PressureKPa);

        _mat.Calibration = _mat.Calibration with { KPaPerCount = 0.002 };
        Feed(1, (_, sensor) => 170 * (sensor + 1));

        Assert.Equal([170, 340, 510, 680], _mat.Pressures);
        Assert.Equal(1700, _mat.TotalPressure);
        Assert.Equal(3.4, _mat.PressureKPa, 9);
    }

    [Fact]
    public void TheTotalIsUnknownWhileATaredSensorIsMissingOrSaturated()
    {
        _mat.Calibration = new(null, [null, 5100, 5200, 5300], null);
        Feed(1, (_, _) => 10);
        Assert.Equal(30, _mat.TotalPressure);

        Feed(1, (_, sensor) => sensor == 2 ? double.NaN : 10);
        Assert.Equal([double.NaN, 10, double.NaN, 10], _mat.Pressures);
        Assert.Equal(double.NaN, _mat.TotalPressure);

        _mat.Add(100, [5000, 5100, 5200, 65535]);
        Assert.Equal(double.NaN, _mat.TotalPressure);
    }

    [Theory]
    [InlineData(100, 0.7)]
    [InlineData(200, double.NaN)]
    public void AStoredCalibrationHoldsForItsOwnCurrent(int ledMa, double kPa)
    {
        const string Version1 = """{"LedMa":100,"BaselineCounts":[10,null,20,30],"KPaPerCount":0.1,"Version":1}""";
        _mat.Calibration = JsonSerializer.Deserialize<ProximityCalibration>(Version1);
        var writer = new ProximityBlockWriter(4, RateHz, ledMa, 1);
        writer.Begin(0);
        writer.Put(0, [11, 999, 22, 34]);
        _mat.Add(ProximityBlock.Read(PacketReader.FromFile(writer.Packet.ToArray())!)!);

        Assert.Equal(kPa, _mat.PressureKPa, 9);
    }

    [Theory]
    [InlineData(8)]
    [InlineData(12)]
    [InlineData(20)]
    [InlineData(36)]
    public void AMetronomesRateIsFoundThoughASensorComesAndGoes(double rateBpm)
    {
        Feed(40, (timeS, sensor) => sensor == 1 && timeS % 11 < 3 ? double.NaN : Breath(timeS, rateBpm));

        Assert.Equal(rateBpm, _mat.EstimateBreathing().RateBpm, 0.3);
    }

    [Fact]
    public void NoiseGivesNoRate()
    {
        for (var window = 0; window < 200; window++)
        {
            Feed(10, (_, _) => 5 * _noise.Gaussian());
            Assert.Equal(ProximityBreathing.Unknown, _mat.EstimateBreathing());
        }
    }

    [Theory]
    [InlineData(double.NaN, 2)]
    [InlineData(0, 15)]
    [InlineData(3000, 3)]
    public void ADeadMatAPauseOrAMovementEndsTheRate(double counts, double durationS)
    {
        Feed(40, (timeS, _) => Breath(timeS, 15));
        Feed(durationS, (_, _) => counts);

        Assert.Equal(ProximityBreathing.Unknown, _mat.EstimateBreathing());
    }

    [Fact]
    public void TheFirmwaresPacketsGiveTheSleepersBreathing()
    {
        var sleeper = new Sleeper(SleeperProfile.Varied(5), NightScript.Still(70));
        using var rig = new BedRig(new RigOptions(sleeper) { Board = RigOptions.ProximityBoard });
        var mat = new ProximityMonitor(16);
        List<double> wave = [], truth = [];
        foreach (var block in rig.Packets(60).Select(ProximityBlock.Read).OfType<ProximityBlock>())
        {
            mat.Add(block);
            if (rig.Clock.NowS > 30)
            {
                // The domes and the average each delay the wave.
                wave.Add(mat.BreathingWave);
                truth.Add(sleeper.Breathing.At(rig.Clock.NowS - 1));
            }
        }

        Assert.Equal(sleeper.Breathing.RateBpm(30, 60), mat.EstimateBreathing().RateBpm, 0.7);
        Assert.InRange(MathNet.Numerics.Statistics.Correlation.Pearson(wave, truth), 0.8, 1);
    }

    private double Breath(double timeS, double rateBpm) =>
        (30 * Math.Sin(Math.Tau * rateBpm / 60 * timeS)) + (5 * _noise.Gaussian());

    private void Feed(double durationS, Func<double, int, double> load)
    {
        for (var i = 0; i < durationS * RateHz; i++)
        {
            var timeS = (double)_scans++ / RateHz;
            _mat.Add(timeS, [.. Enumerable.Range(0, 4).Select(sensor => 5000 + (100 * sensor) + load(timeS, sensor))]);
        }
    }
}
