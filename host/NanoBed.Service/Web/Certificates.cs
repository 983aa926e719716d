using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using NanoBed.Formats;

namespace NanoBed.Service.Web;

/// <summary>Loads certificates: one of our own with the chain that its file holds, or authorities.</summary>
internal static class Certificates
{
    public static HttpsConnectionAdapterOptions Load(string path, string? keyPath)
    {
        try
        {
            if (Path.GetExtension(path).ToLowerInvariant() is ".pfx" or ".p12")
            {
                return new() { ServerCertificate = X509CertificateLoader.LoadPkcs12FromFile(path, password: null) };
            }

            // Windows serves TLS only with a key that came through PKCS #12.
            using var pem = X509Certificate2.CreateFromPemFile(path, keyPath);
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(path);
            return new()
            {
                ServerCertificate =
                    X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null),
                ServerCertificateChain = chain,
            };
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException or IOException)
        {
            throw new InputException($"Cannot use the certificate {path} and its key: {error.Message}", error);
        }
    }

    /// <param name="path">A PEM file of one or more certificates.</param>
    /// <param name="setting">The key that named the file, for errors.</param>
    public static X509Certificate2Collection LoadAuthorities(string path, string setting)
    {
        var authorities = new X509Certificate2Collection();
        try
        {
            authorities.ImportFromPemFile(path);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InputException($"{setting} cannot be read: {error.Message}", error);
        }

        return authorities.Count > 0
            ? authorities
            : throw new InputException($"{setting}: {path} holds no certificate in PEM form.");
    }
}
