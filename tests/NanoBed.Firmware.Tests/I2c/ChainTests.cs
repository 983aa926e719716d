using System.Device.I2c;
using NanoBed.Firmware.EnableChain;
using NanoBed.Firmware.Vcnl4020;
using NanoBed.VirtualBed.I2c;

namespace NanoBed.Firmware.Tests.I2c;

public class ChainTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(10)]
    public void EfficiencyAgreesWithSelzlersFormula(int bytes)
    {
        const int AddressAndRegister = 2;
        foreach (var sensors in (int[])[1, 2, 3, 16, 127, 128, 500, 1000])
        {
            var rig = new ChainRig(sensors, bytes, _ => 0);

            Assert.Equal(I2cTransferStatus.FullTransfer, rig.Burst.Read(Vcnl4020Registers.Id));
            Assert.Equal((1, sensors, ChainBurst.Whole), (rig.Bus.Transfers, rig.Burst.Reached, rig.Burst.BrokenLink));
            Assert.Equal(100.0 * bytes * sensors / ((bytes * sensors) + AddressAndRegister), rig.EfficiencyPercent, 9);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(637)]
    [InlineData(999)]
    [InlineData(1000)]
    public void ABrokenLinkIsNamedEvenAfterSensorsThatReadAsAnIdleBus(int link)
    {
        var rig = new ChainRig(1000, 2, _ => ushort.MaxValue);
        rig.Chain.Write([Vcnl4020Registers.Command, Vcnl4020Registers.Running]);
        rig.Clock.Spend(1_000_000);
        rig.Chain.BrokenLink = link;
        rig.Burst.Read(Vcnl4020Registers.Result);

        Assert.All(rig.Burst.Bytes, value => Assert.Equal(0xFF, value));
        Assert.Equal((link, link), (rig.Burst.BrokenLink, rig.Burst.Reached));

        rig.Chain.BrokenLink = null;
        rig.Burst.Read(Vcnl4020Registers.Result);
        Assert.Equal((ChainBurst.Whole, 1000), (rig.Burst.BrokenLink, rig.Burst.Reached));
    }
}
