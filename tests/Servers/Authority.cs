using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace NanoBed.Tests.Servers;

/// <summary>A certificate authority for one cluster.</summary>
internal sealed class Authority
{
    public const string OwnFile = "authority.pem";
    public const string NodeFile = "node.pem";

    private static readonly DateTimeOffset Start = DateTimeOffset.UtcNow.AddDays(-10);

    private readonly X509Certificate2 _own;

    public Authority()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN=Authority {Guid.NewGuid()}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        _own = request.CreateSelfSigned(Start, Start.AddYears(10));
    }

    /// <summary>Writes a new certificate for loopback with its key, and the authority's own, into a folder.</summary>
    /// <param name="onlyUse">An extended key usage to limit it to.</param>
    public void Issue(string folder, int validDays = 365, string? onlyUse = null)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=node", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        if (onlyUse is not null)
        {
            request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new Oid(onlyUse)], critical: false));
        }

        using var signed =
            request.Create(_own, Start, DateTimeOffset.UtcNow.AddDays(validDays), Guid.NewGuid().ToByteArray());
        File.WriteAllLines(
            Path.Combine(folder, NodeFile), [signed.ExportCertificatePem(), key.ExportPkcs8PrivateKeyPem()]);
        File.WriteAllText(Path.Combine(folder, OwnFile), _own.ExportCertificatePem());
    }
}
