using System.Globalization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using NanoBed.Analysis.FewSensors;
using NanoBed.Formats;
using NanoBed.Formats.Devices;
using NanoBed.Formats.Models;
using NanoBed.Protocol;
using NanoBed.Service.Beds;
using NanoBed.Service.Storage;

namespace NanoBed.Service.Web;

/// <param name="Sites">As the device's matSites setting gives them.</param>
/// <param name="SensorSide">The cells along one sensor.</param>
internal sealed record ModelSummary(string Hash, int Rows, int Cols, string Sites, int SensorSide, double RateHz)
{
    public static ModelSummary Of(SensorModel model, string hash) => new(
        hash, model.Layout.Rows, model.Layout.Cols, SiteText.Of(model.Layout.Sites, model.Layout.Cols),
        model.Layout.Side, model.RateHz);
}

/// <summary>The API's models, which turn a few sensors into a full image.</summary>
internal static class ModelRoutes
{
    public static void MapModels(this IEndpointRouteBuilder api)
    {
        var model = api.MapGroup("/beds/{id}/model").RequireRateLimiting(WebLimits.Heavy);
        model.MapGet("", async (string id, BedRegistry registry, Store store) =>
                registry.Require(id).Preferences.ModelHash is { } hash && await store.Models.ReadAsync(id) is { } stored
                    ? Results.Ok(ModelSummary.Of(stored, hash))
                    : Results.NoContent())
            .Produces<ModelSummary>()
            .WithSummary("The bed's model for a few sensors; no content if it has none.");

        model.MapPut("", async (string id, HttpRequest request, BedRoster roster, BedRegistry registry, Store store) =>
            {
                var bed = roster.Require(id);
                using var file = new MemoryStream();
                await request.Body.CopyToAsync(file, request.HttpContext.RequestAborted);
                return await InstallAsync(id, bed, file.ToArray(), registry, store);
            })
            .WithMetadata(new RequestSizeLimitAttribute(ModelFile.MaxBytes))
            .WithSummary("Takes a file from 'nanobed learn' as the body, and sets the device to read only its sites.");

        model.MapDelete("", (string id, BedRoster roster, BedRegistry registry, Store store) =>
                RemoveAsync(id, roster.Require(id), registry, store))
            .WithSummary("Removes the model, and sets the device, if it is connected, to read the whole mat again.");
    }

    public static async Task<ModelSummary> InstallAsync(
        string id, IBed bed, byte[] file, BedRegistry registry, Store store)
    {
        var model = ModelFile.Read(file, "The file");
        var changes = await bed.DetailAsync() is { Status.Link.Kind: not null, Settings: { } inForce }
            ? ChangesFor(model, SettingsText.Apply(new DeviceSettings(), inForce.Values))
            : throw new InputException("The device is not connected, so it cannot be set to the model's sites.");
        var hash = ModelFile.HashOf(file);
        await store.Models.SaveAsync(id, file);
        await NameAsync(registry, id, hash);
        return await bed.ChangeSettingsAsync(changes) is { } problem
            ? throw new InputException($"The model is stored, but the device is not set to its sites. {problem}")
            : ModelSummary.Of(model, hash);
    }

    public static async Task RemoveAsync(string id, IBed bed, BedRegistry registry, Store store)
    {
        await NameAsync(registry, id, hash: null);
        await store.Models.DeleteAsync(id);

        // A device that is away keeps its sites, and the page then says that they have no model.
        await bed.ChangeSettingsAsync(new Dictionary<string, string> { [SiteText.Key] = "" });
    }

    private static Task NameAsync(BedRegistry registry, string id, string? hash) =>
        registry.UpdateAsync(id, record => record with { Preferences = record.Preferences with { ModelHash = hash } });

    private static Dictionary<string, string> ChangesFor(SensorModel model, DeviceSettings settings)
    {
        var (layout, rows, cols) = (model.Layout, settings[Setting.MatRows], settings[Setting.MatCols]);
        if (settings[Setting.MatPoints] == 0 || (layout.Rows, layout.Cols) != (rows, cols))
        {
            var mat = settings[Setting.MatPoints] == 0 ? "switched off" : $"{rows}x{cols}";
            throw new InputException($"The model is for a {layout.Rows}x{layout.Cols} mat, and the device's is {mat}.");
        }

        var changes = new Dictionary<string, string> { [SiteText.Key] = SiteText.Of(layout.Sites, cols) };
        if (model.Regression is not null)
        {
            const Setting period = Setting.MatPeriodMs;
            var periodMs = Math.Clamp(1000 / model.RateHz, SettingRules.Least(period), SettingRules.Most(period));
            changes[SettingsText.KeyOf(period)] = periodMs.ToString("F0", CultureInfo.InvariantCulture);
        }

        return changes;
    }
}
