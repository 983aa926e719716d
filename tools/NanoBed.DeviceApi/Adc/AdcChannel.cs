using NanoBed.DeviceApi;

namespace System.Device.Adc;

public class AdcChannel
{
    private readonly VirtualHardware _hardware;
    private readonly int _channelNumber;

    internal AdcChannel(VirtualHardware hardware, int channelNumber)
    {
        _hardware = hardware;
        _channelNumber = channelNumber;
    }

    public int ReadValue() => _hardware.ReadAdc(_channelNumber);
}
