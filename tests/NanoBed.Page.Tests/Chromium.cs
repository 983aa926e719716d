using System.Runtime.CompilerServices;

[assembly: AssemblyFixture(typeof(NanoBed.Page.Tests.Chromium))]

namespace NanoBed.Page.Tests;

/// <summary>The machine's Chromium, shared by the tests. NANOBED_CHROMIUM names one that is not on the path.</summary>
public sealed class Chromium : IAsyncLifetime
{
    public const int PhoneWidth = 360;
    public const int DesktopWidth = 1280;
    private const int PatienceMs = 90_000;

    private IPlaywright _playwright;
    private IBrowser _browser;

    public async ValueTask InitializeAsync()
    {
        string[] names = ["chromium", "chromium-browser", "google-chrome"];
        var path = Environment.GetEnvironmentVariable("NANOBED_CHROMIUM") ?? Environment.GetEnvironmentVariable("PATH")!
            .Split(Path.PathSeparator).SelectMany(folder => names.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);
        if (path is not null)
        {
            SetDefaultExpectTimeout(PatienceMs);
            _playwright = await Playwright.CreateAsync();
            _browser =
                await _playwright.Chromium.LaunchAsync(new() { ExecutablePath = path, Args = ["--disable-quic"] });
        }
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }

    public async Task<Visit> OpenAsync(Uri address, string route = "", int width = DesktopWidth, string zone = "UTC")
    {
        Assert.SkipWhen(_browser is null, "Chromium is not installed; tools/test.sh installs it.");
        var page = await _browser.NewPageAsync(new()
        {
            ViewportSize = new() { Width = width, Height = 800 },
            TimezoneId = zone,
            Locale = "en-GB",
        });
        page.SetDefaultTimeout(PatienceMs);
        var visit = new Visit(page, address);
        await page.GotoAsync($"{address}{route}");
        return visit;
    }
}

/// <summary>
/// An open page. On closing it asserts that no script failed and that nothing was asked of another host.
/// </summary>
public sealed class Visit : IAsyncDisposable
{
    private readonly List<string> _faults = [];

    public Visit(IPage page, Uri address)
    {
        Page = page;
        page.PageError += (_, error) => _faults.Add(error);
        page.Console += (_, message) =>
            _faults.AddRange(message.Text.Contains("Content Security Policy") ? [message.Text] : []);
        page.Request += (_, request) => _faults.AddRange(request.Url.Contains(address.Authority) ? [] : [request.Url]);
    }

    public IPage Page { get; }

    /// <summary>
    /// Asserts that the view fits the screen's width. With NANOBED_SCREENSHOTS set, saves it in that folder.
    /// </summary>
    public async Task LookAsync([CallerMemberName] string name = "")
    {
        if (Environment.GetEnvironmentVariable("NANOBED_SCREENSHOTS") is { } folder)
        {
            await Page.ScreenshotAsync(
                new() { Path = Path.Combine(folder, $"{name}-{Page.ViewportSize.Width}.png"), FullPage = true });
        }

        Assert.InRange(
            await Page.EvaluateAsync<int>("document.documentElement.scrollWidth"), 1, Page.ViewportSize.Width);
    }

    /// <summary>The share of a canvas's pixels that are bright.</summary>
    public Task<double> BrightShareAsync(string label) =>
        Page.GetByRole(AriaRole.Img, new() { Name = label }).EvaluateAsync<double>(
        """
        canvas => {
          const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
          return data.filter((red, i) => i % 4 === 0 && red > 100).length / (data.length / 4);
        }
        """);

    public Task PressAsync(string button) =>
        Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.Empty(_faults);
    }
}
