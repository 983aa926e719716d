using NanoBed.Boards;

namespace NanoBed.Cli.Flashing;

/// <summary>What flashing needs to know of a folder of <c>boards/</c>.</summary>
/// <param name="Name">The folder.</param>
/// <param name="Runtime">nanoff's name for the runtime.</param>
/// <param name="Application">The assembly that the board's project builds.</param>
/// <param name="Board">Its wirings.</param>
/// <param name="IsEsp32">An ESP32 has Wi-Fi and storage of its own. The STM32 has Ethernet and a microSD card.</param>
internal sealed record FlashTarget(string Name, string Runtime, string Application, Board Board, bool IsEsp32)
{
    private const int OutboxBytes = Board.LargeOutboxBytes;

    public static IReadOnlyList<FlashTarget> All { get; } =
    [
        new("esp32", "ESP32_PSRAM_REV0", "NanoBed.Esp32", Esp32Board.Describe(OutboxBytes), true),
        new("esp32-s3", "ESP32_S3_OCTAL", "NanoBed.Esp32S3", Esp32S3Board.Describe(OutboxBytes), true),
        new("stm32f769i-discovery", "ST_STM32F769I_DISCOVERY", "NanoBed.Stm32F769",
            Stm32F769Board.Describe(OutboxBytes), false),
    ];

    /// <summary>Where Visual Studio leaves the image, from the root of a checkout.</summary>
    public string BuiltImage => Path.Combine("boards", Name, "bin", "Release", Application + ".bin");

    public string HowToBuild =>
        $"Build {Application} of firmware/NanoBed.Device.sln for Release, in Visual Studio or VS Code with the "
        + $"nanoFramework extension. That makes {BuiltImage}; see docs/flashing.md.";
}
