namespace NanoBed.VirtualBed;

/// <summary>What lies on the virtual bed: a modelled sleeper or a real recording. Times never go backwards.</summary>
internal interface IBedLoad
{
    /// <summary>Adds each piezo's signal, in volts after the amplifier and around its bias.</summary>
    void AddPiezoVolts(double timeS, Span<double> channels);

    /// <summary>Adds the pressure on each cell of a mat, row-major, with the head at row 0.</summary>
    void AddPressureKPa(double timeS, int rows, int cols, Span<double> cells);
}
