using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using NanoBed.Formats;
using NanoBed.Formats.Output;

namespace NanoBed.Service.Web;

/// <summary>The one secret that opens the page and the API, and the login cookies that are derived from it.</summary>
internal sealed class AccessToken(string secret)
{
    public const string FileName = "access-token";
    public const string Variable = "NANOBED_TOKEN";
    private const int LeastLength = 16;

    public static TimeSpan LoginLength { get; } = TimeSpan.FromDays(30);

    /// <summary>The given token, or else the data folder's, which is made if there is none.</summary>
    /// <param name="isShared">Several nodes must have it, so one made here would be of no use.</param>
    public static AccessToken Load(string dataFolder, string? given, bool isShared)
    {
        var path = Path.Combine(dataFolder, FileName);
        if (given is null && !File.Exists(path))
        {
            if (isShared)
            {
                throw new InputException($"All nodes need the same access token. Put it in {path}, or in {Variable}.");
            }

            Storage.PrivateFolder.Create(dataFolder);
            PrivateFile.WriteNew(
                path, Encoding.ASCII.GetBytes($"{RandomNumberGenerator.GetHexString(32, lowercase: true)}\n"));
        }

        var secret = (given ?? Formats.Text.TextDecoding.ReadAllText(path)).Trim();
        return secret.Length >= LeastLength
            ? new AccessToken(secret)
            : throw new InputException(
                $"The token in {(given is null ? path : Variable)} needs {LeastLength} characters or more.");
    }

    public bool Matches(string? offered) => SameText(offered?.Trim() ?? "", secret);

    /// <summary>
    /// It holds no state of this process, so every node of a cluster takes it. A new token ends all logins.
    /// </summary>
    public string CookieUntil(DateTimeOffset end) => Cookie(end.ToUnixTimeSeconds());

    public bool AcceptsCookie(string? cookie, DateTimeOffset now) =>
        long.TryParse(cookie?.Split('.')[0], NumberStyles.None, CultureInfo.InvariantCulture, out var endS)
        && endS > now.ToUnixTimeSeconds()
        && SameText(cookie, Cookie(endS));

    private static bool SameText(string a, string b) => CryptographicOperations.FixedTimeEquals(
        SHA256.HashData(Encoding.UTF8.GetBytes(a)), SHA256.HashData(Encoding.UTF8.GetBytes(b)));

    private string Cookie(long endS)
    {
        var signature = HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), BitConverter.GetBytes(endS));
        return $"{endS}.{Convert.ToHexString(signature)}";
    }
}
