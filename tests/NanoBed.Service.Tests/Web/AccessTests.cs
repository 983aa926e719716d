using System.Net;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using NanoBed.Service.Tests.Harness;
using NanoBed.Service.Web;

namespace NanoBed.Service.Tests.Web;

public class AccessTests
{
    private const string Token = "a-token-that-is-long-enough";

    [Theory]
    [InlineData("GET", "Host", "rebound.example", 403)]
    [InlineData("GET", "Host", "localhost.rebound.example", 403)]
    [InlineData("GET", "Origin", "https://elsewhere.example", 403)]
    [InlineData("POST", "Origin", "http://127.0.0.1:1", 403)]
    [InlineData("POST", "Origin", "null", 403)]
    [InlineData("GET", "Sec-Fetch-Site", "cross-site", 403)]
    [InlineData("GET", "Host", "localhost", 200)]
    [InlineData("POST", "Sec-Fetch-Site", "same-origin", 201)]
    public async Task OnLoopbackOtherSitesCanNeitherReadNorChange(
        string method, string header, string value, int status)
    {
        await using var service = await RunningService.StartAsync();
        using var request = new HttpRequestMessage(new HttpMethod(method), "api/v1/beds");
        request.Content = JsonContent.Create(new { name = "Bed" });
        request.Headers.Add(header, value);

        Assert.Equal(status, (int)(await service.Http.SendAsync(request)).StatusCode);
        Assert.Equal(status == 201 ? 1 : 0, (await service.GetAsync("beds")).GetArrayLength());
    }

    [Fact]
    public async Task WithATokenEveryDescribedRouteButLoginAndHealthNeedsIt()
    {
        await using var service = await RunningService.StartAsync(token: Token);
        using var owner = new HttpClient { BaseAddress = service.Host.Address };
        owner.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        var paths =
            (await owner.GetFromJsonAsync<System.Text.Json.JsonElement>("openapi/v1.json")).GetProperty("paths");
        var open = new List<string>();
        foreach (var (path, method) in paths.EnumerateObject()
            .SelectMany(p => p.Value.EnumerateObject().Select(m => (p.Name, m.Name))))
        {
            using var request = new HttpRequestMessage(new HttpMethod(method), path)
            {
                Content = JsonContent.Create(new { token = Token }),
            };
            using var stranger = new HttpClient { BaseAddress = service.Host.Address };
            open.AddRange((await stranger.SendAsync(request)).StatusCode == HttpStatusCode.Unauthorized ? [] : [path]);
        }

        Assert.True(paths.EnumerateObject().Count() > 15);
        Assert.Equal(["/api/v1/login", "/health"], open.Order());
    }

    [Fact]
    public async Task ALoginOpensTheApiAndGuessesAreLimited()
    {
        await using var service = await RunningService.StartAsync(token: Token);
        var login = await service.Http.PostAsJsonAsync("api/v1/login", new { token = Token });
        Assert.Contains("samesite=strict; httponly", login.Headers.GetValues("Set-Cookie").Single());
        Assert.Equal(0, (await service.GetAsync("beds")).GetArrayLength());

        var answers = new List<int>();
        for (var guess = 0; guess < 10; guess++)
        {
            answers.Add((int)(await service.Http.PostAsJsonAsync("api/v1/login", new { token = "wrong" })).StatusCode);
        }

        Assert.Equal((401, 429), (answers[0], answers[^1]));
    }

    [Fact]
    public void ACookieEndsWithItsTimeOrItsToken()
    {
        var now = DateTimeOffset.UtcNow;
        var cookie = new AccessToken(Token).CookieUntil(now.AddHours(1));

        Assert.True(new AccessToken(Token).AcceptsCookie(cookie, now));
        Assert.False(new AccessToken(Token).AcceptsCookie(cookie, now.AddHours(2)));
        Assert.False(new AccessToken(Token).AcceptsCookie($"9{cookie}", now));
        Assert.False(new AccessToken($"{Token}2").AcceptsCookie(cookie, now));
    }

    [Fact]
    public async Task OffLoopbackATokenIsMadeAndDemanded()
    {
        using var folder = new ScratchFolder();
        await using var service = await RunningService.StartAsync(
            RunningService.Loopback with { Listen = "0.0.0.0" }, dataFolder: folder.Root);
        Assert.Equal(HttpStatusCode.Unauthorized, (await service.Http.GetAsync("api/v1/beds")).StatusCode);

        service.Http.DefaultRequestHeaders.Authorization =
            new("Bearer", File.ReadAllText(folder.File("access-token")).Trim());
        Assert.Equal(HttpStatusCode.OK, (await service.Http.GetAsync("api/v1/beds")).StatusCode);
        Assert.True(OperatingSystem.IsWindows()
            || File.GetUnixFileMode(folder.File("access-token")) == (UnixFileMode)0b110_000_000);
    }

    [Fact]
    public async Task HttpsIsServedWithAGivenCertificate()
    {
        using var folder = new ScratchFolder();
        using var key = ECDsa.Create();
        using var certificate = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        await using var service = await RunningService.StartAsync(RunningService.Loopback with
        {
            Certificate = folder.Write("cert.pem", certificate.ExportCertificatePem()),
            CertificateKey = folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem()),
        });
        using var http = new HttpClient(new HttpClientHandler
        {
            ServerCertificateCustomValidationCallback = (_, offered, _, _) =>
                offered.Thumbprint == certificate.Thumbprint,
        });

        Assert.Equal("https", service.Host.Address.Scheme);
        Assert.Contains("ok", await http.GetStringAsync(new Uri(service.Host.Address, "health")));
    }
}
