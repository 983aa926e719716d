using System.Net;
using System.Net.Http.Headers;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Serialization;
using NanoBed.Cli.Common;
using NanoBed.Formats;
using NanoBed.Service.Web;

namespace NanoBed.Cli.Calibrating;

/// <summary>
/// A running service's API. Every failure becomes an <see cref="InputException"/> that names the cause.
/// </summary>
internal sealed class ServiceClient : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        RespectNullableAnnotations = true,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    private readonly HttpClient _http;
    private readonly Uri _address;

    public ServiceClient(string address, string? token)
    {
        var text = $"{(address.Contains("://") ? "" : "http://")}{address.Trim().TrimEnd('/')}/";
        _address = Uri.TryCreate(text, UriKind.Absolute, out var uri)
            && uri is { Scheme: "http" or "https", UserInfo: "", Query: "", Fragment: "" }
                ? uri
                : throw new UsageException("The service's address must look like http://127.0.0.1:5180.");
        if (token?.Any(letter => letter is < ' ' or > '~') == true)
        {
            throw new UsageException("The token may hold only printable ASCII characters.");
        }

        if (token is not null && uri is { Scheme: "http", IsLoopback: false })
        {
            Terminal.Warn("The token crosses the network unencrypted. Use https if others can listen.");
        }

        // The token goes to the address that the user gave, and nowhere else.
        _http = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false, UseProxy = false })
        {
            BaseAddress = new Uri(uri, "api/v1/"),
            Timeout = Patience,
        };
        _http.DefaultRequestHeaders.Authorization =
            token is null ? null : new AuthenticationHeaderValue("Bearer", token);
    }

    public T Get<T>(string path)
    {
        using var response = Send(HttpMethod.Get, path, null);
        return Parse<T>(response) ?? throw Foreign(response);
    }

    public void Put<T>(string path, T value) =>
        Send(HttpMethod.Put, path, JsonContent.Create(value, options: Json)).Dispose();

    public void Dispose() => _http.Dispose();

    private static T? Parse<T>(HttpResponseMessage response)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(response.Content.ReadAsStream(), Json);
        }
        catch (JsonException)
        {
            return default;
        }
    }

    private InputException Foreign(HttpResponseMessage response) =>
        new($"What answers at {_address} (HTTP {(int)response.StatusCode}) is not this release of NanoBed's service.");

    private HttpResponseMessage Send(HttpMethod method, string path, HttpContent? content)
    {
        HttpResponseMessage response;
        try
        {
            using var request = new HttpRequestMessage(method, path) { Content = content };
            response = _http.Send(request);
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException)
        {
            var cause =
                error is TaskCanceledException ? "it took too long" : error.GetBaseException().Message.TrimEnd('.');
            throw new InputException(
                $"No service answers at {_address}: {cause}. Start 'nanobed serve', or give --service.", error);
        }

        if (response.IsSuccessStatusCode)
        {
            return response;
        }

        using (response)
        {
            throw response.StatusCode == HttpStatusCode.Unauthorized
                ? new InputException($"The service needs its access token, in {AccessToken.Variable} or --token.")
                : Parse<Refusal>(response)?.Detail is { } detail ? new InputException($"The service refused: {detail}")
                : Foreign(response);
        }
    }

    private sealed record Refusal(string? Detail);
}
