namespace NanoBed.Firmware.Tests.Boards;

/// <summary>
/// What a chip's pins can do. From ESP-IDF's GPIO reference, and from nf-interpreter's ADC maps and its board file for
/// the Discovery.
/// </summary>
internal sealed record Chip(int[] Pins, int[] PinByAdcChannel, Func<int, string> Label)
{
    public static Chip Esp32 { get; } = new(
        [.. Span(0, 19), .. Span(21, 23), .. Span(25, 27), .. Span(32, 39)],
        [36, 37, 38, 39, 32, 33, 34, 35, -1, -1, 4, 0, 2, 15, 13, 12, 14, 27, 25, 26],
        pin => $"GPIO{pin}")
    {
        InputOnly = Span(34, 39),
        Flash = [.. Span(6, 11), 16, 17],
        Strapping = [0, 2, 5, 12, 15],
        Debugger = [1, 3],
        FirstAdc2Channel = 10,
    };

    public static Chip Esp32S3 { get; } = new([.. Span(0, 21), .. Span(26, 48)], Span(1, 20), pin => $"GPIO{pin}")
    {
        Flash = Span(26, 37),
        Strapping = [0, 3, 45, 46],
        Debugger = [19, 20, 43, 44],
        FirstAdc2Channel = 10,
    };

    public static Chip Discovery { get; } = ArduinoHeader(
        "PC7 PC6 PJ1 PF6 PJ0 PC8 PF7 PJ3 PJ4 PH6 PA11 PB15 PB14 PA12 PB9 PB8".Split(' '),
        "PA6 PA4 PC2 PF10 PF8 PF9".Split(' '));

    public int[] InputOnly { get; init; } = [];

    /// <summary>Those of the PSRAM too.</summary>
    public int[] Flash { get; init; } = [];

    public int[] Strapping { get; init; } = [];

    public int[] Debugger { get; init; } = [];

    public int FirstAdc2Channel { get; init; } = int.MaxValue;

    private static int[] Span(int first, int last) => [.. Enumerable.Range(first, last - first + 1)];

    private static Chip ArduinoHeader(string[] digital, string[] analog)
    {
        var labels = digital.Select((port, i) => (Port: port, Label: $"D{i} ({port})"))
            .Concat(analog.Select((port, i) => (Port: port, Label: $"A{i} ({port})")))
            .ToDictionary(pin => Number(pin.Port), pin => pin.Label);

        // The runtime has no channel for A5.
        return new Chip([.. labels.Keys], [.. analog[..^1].Select(Number)], pin => labels[pin]);

        static int Number(string port) => (16 * (port[1] - 'A')) + int.Parse(port[2..], provider: null);
    }
}
