using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace NanoBed.Service.Web;

/// <summary>
/// Serves the page out of the assembly, so that it needs no folder and asks nothing of any other host.
/// </summary>
internal static class PageFiles
{
    private const string Prefix = "page/";

    public static void MapPage(this IEndpointRouteBuilder routes)
    {
        var assembly = typeof(PageFiles).Assembly;
        var types = new FileExtensionContentTypeProvider();
        foreach (var resource in assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            var path = resource[Prefix.Length..].Replace('\\', '/');
            var type = types.TryGetContentType(path, out var known) ? known : "text/plain";
            routes.MapGet(path == "index.html" ? "/" : $"/{path}", () =>
                    Results.Stream(assembly.GetManifestResourceStream(resource)!, $"{type}; charset=utf-8"))
                .WithMetadata(new OpenToAll())
                .ExcludeFromDescription();
        }
    }
}
