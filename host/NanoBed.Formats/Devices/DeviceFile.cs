using System.Globalization;
using NanoBed.Formats.Output;
using NanoBed.Protocol;

namespace NanoBed.Formats.Devices;

/// <summary>
/// What a host gives out for a new device, and <c>nanobed flash</c> installs. It holds the secret key.
/// </summary>
internal sealed record DeviceFile
{
    public const int CurrentVersion = 1;
    private const int IdDigits = 16;

    public int Version { get; init; } = CurrentVersion;

    /// <summary>Sixteen hexadecimal digits.</summary>
    public required string Id { get; init; }

    public required string Name { get; init; }

    /// <summary>Thirty-two hexadecimal digits.</summary>
    public required string Key { get; init; }

    /// <summary>Each is NAME:PORT. With none, the device uses its serial port.</summary>
    public IReadOnlyList<string> Hosts { get; init; } = [];

    public static string IdOf(long deviceId) => deviceId.ToString("x16", CultureInfo.InvariantCulture);

    public static DeviceFile Read(string path)
    {
        var file = JsonFile.Read<DeviceFile>(path, CurrentVersion);
        try
        {
            file.ToIdentity();
            return file;
        }
        catch (InputException error)
        {
            throw new InputException($"{path}: {error.Message}", error);
        }
    }

    public static HostAddress ParseHost(string text)
    {
        var parts = (text ?? "").Trim().Split(':');
        return parts is [{ Length: > 0 and <= HostAddress.MaxNameLength } name, var digits]
            && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-')
            && ushort.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var port) && port > 0
                ? new HostAddress(name, port)
                : throw new InputException($"'{text}' is not a host's name or IPv4 address and a port, as NAME:PORT.");
    }

    public DeviceIdentity ToIdentity()
    {
        if (!IsHex(Id, IdDigits) || !IsHex(Key, 2 * DeviceIdentity.KeyBytes))
        {
            throw new InputException("The id must have 16 hexadecimal digits, and the key 32.");
        }

        return Hosts.Count > DeviceIdentity.MaxHosts
            ? throw new InputException($"A device keeps at most {DeviceIdentity.MaxHosts} hosts.")
            : new DeviceIdentity(Convert.ToInt64(Id, 16), Convert.FromHexString(Key), [.. Hosts.Select(ParseHost)]);
    }

    public void Write(string path) => PrivateFile.WriteNew(path, JsonFile.ToBytes(this));

    private static bool IsHex(string text, int digits) => text.Length == digits && text.All(char.IsAsciiHexDigit);
}
