namespace NanoBed.Firmware.Proximity;

/// <summary>How sensors that all have the same address share one bus.</summary>
internal enum ProximityWiring
{
    /// <summary>Eight VCNL4020s behind each TCA9548A, from address 0x70 up.</summary>
    Multiplexers,

    /// <summary>A token in a shift register closes the data switch of one VCNL4020 at a time.</summary>
    ShiftRegister,

    /// <summary>Selzler's proposed sensors with enable pins, which exist only on the virtual bed.</summary>
    EnableChain,
}
