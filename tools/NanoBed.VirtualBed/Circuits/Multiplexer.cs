using NanoBed.VirtualBed.Board;

namespace NanoBed.VirtualBed.Circuits;

/// <summary>
/// An analog multiplexer's output, which settles toward the addressed input with an RC time constant.
/// </summary>
internal sealed class Multiplexer(VirtualPins pins, int[] addressPins, double settlingUs)
{
    private double _lastVolts;

    public int Address => pins.Number(addressPins);

    public double VoltsAt(long timeUs, double inputVolts)
    {
        var settled = (timeUs - pins.LastChangeUs(addressPins)) / settlingUs;
        return _lastVolts = settled > 20 ? inputVolts : inputVolts + ((_lastVolts - inputVolts) * Math.Exp(-settled));
    }
}
