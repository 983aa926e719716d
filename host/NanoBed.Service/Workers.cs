using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace NanoBed.Service;

internal static class Workers
{
    /// <summary>A hosted service that others can also ask for.</summary>
    public static IServiceCollection AddWorker<T>(this IServiceCollection services)
        where T : class, IHostedService =>
        services.AddSingleton<T>().AddSingleton<IHostedService>(provider => provider.GetRequiredService<T>());
}
