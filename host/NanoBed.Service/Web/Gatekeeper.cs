using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace NanoBed.Service.Web;

internal sealed record LoginRequest(string Token);

/// <summary>
/// Decides who gets an answer. Other web sites never do. With a token, everything but the page's own files, the login
/// and the health check needs it; without one, the request must be addressed to this machine.
/// </summary>
internal sealed class Gatekeeper(AccessToken? token, TimeProvider time)
{
    private const string CookieName = "nanobed";
    private const string Bearer = "Bearer ";

    public bool NeedsLogin => token is not null;

    public async Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        SetHeaders(context.Response.Headers);
        var request = context.Request;
        var isOpen = context.GetEndpoint()?.Metadata.GetMetadata<OpenToAll>() is not null;
        var refusal =
            // A site that points its own name at 127.0.0.1 is the same origin to a browser, but not the same host.
            token is null && !IsLoopback(request.Host.Host) ? Forbidden("This service answers only to localhost.")
            : IsFromAnotherSite(request, isOpen) ? Forbidden("Requests from other web sites are refused.")
            : token is not null && !isOpen && !HasAccess(request, token) ? Unauthorized(context.Response)
            : null;
        await (refusal?.ExecuteAsync(context) ?? next(context));
    }

    public void MapLogin(IEndpointRouteBuilder api)
    {
        api.MapPost("/login", (LoginRequest login, HttpContext context) =>
        {
            if (token?.Matches(login.Token) != true)
            {
                return Results.Problem("That is not the access token.", statusCode: StatusCodes.Status401Unauthorized);
            }

            var end = time.GetUtcNow() + AccessToken.LoginLength;
            context.Response.Cookies.Append(CookieName, token.CookieUntil(end), new CookieOptions
            {
                Expires = end,
                HttpOnly = true,
                SameSite = SameSiteMode.Strict,
                Secure = context.Request.IsHttps,
            });
            return Results.NoContent();
        }).WithMetadata(new OpenToAll()).RequireRateLimiting(WebLimits.Logins)
            .WithSummary("Trades the token for a cookie.");

        api.MapPost("/logout", (HttpResponse response) => response.Cookies.Delete(CookieName))
            .WithSummary("Drops the cookie.");
    }

    private static void SetHeaders(IHeaderDictionary headers)
    {
        headers.ContentSecurityPolicy =
            "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'self'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    // A link from elsewhere, such as a dashboard, may open the page; it holds no data itself.
    private static bool IsFromAnotherSite(HttpRequest request, bool isOpen) =>
        request.Headers.Origin is [{ } origin]
            ? !origin.Equals($"http://{request.Host.Value}", StringComparison.OrdinalIgnoreCase)
                && !origin.Equals($"https://{request.Host.Value}", StringComparison.OrdinalIgnoreCase)
            : request.Headers["Sec-Fetch-Site"] is ["cross-site" or "same-site"]
            && !(isOpen && HttpMethods.IsGet(request.Method));

    private static IResult Forbidden(string cause) =>
        Results.Problem(cause, statusCode: StatusCodes.Status403Forbidden);

    private static IResult Unauthorized(HttpResponse response)
    {
        response.Headers.WWWAuthenticate = "Bearer";
        return Results.Problem(
            "Log in, or send the access token as a bearer token.", statusCode: StatusCodes.Status401Unauthorized);
    }

    private bool HasAccess(HttpRequest request, AccessToken expected) =>
        request.Headers.Authorization is [{ } header] && header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase)
            ? expected.Matches(header[Bearer.Length..])
            : expected.AcceptsCookie(request.Cookies[CookieName], time.GetUtcNow());
}

/// <summary>Marks a route that needs no token.</summary>
internal sealed class OpenToAll;
