using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace Anomaly.EndToEnd.Tests.Browser;

/// <summary>One page in headless Chromium. Disposal fails the test after a script or security policy error.</summary>
internal sealed class Chromium : IAsyncDisposable
{
    public const string Program = "chromium";

    /// <summary>Only so that a hang fails its test instead of stalling the suite.</summary>
    private const float TimeoutMilliseconds = 90_000;

    private readonly ConcurrentQueue<string> _faults = new();
    private readonly IPlaywright _playwright;

    private Chromium(IPlaywright playwright, IPage page, string url)
    {
        (_playwright, Page) = (playwright, page);
        page.SetDefaultTimeout(TimeoutMilliseconds);
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Console += (_, message) => Note(message.Text, IsFault(message));
        page.Request += (_, request) => Note(request.Url, !request.Url.Contains(url, StringComparison.Ordinal));
    }

    public IPage Page { get; }

    public static async Task<Chromium> OpenAsync(string url, int width = 1280)
    {
        var playwright = await Playwright.CreateAsync();
        var browser = await playwright.Chromium.LaunchAsync(
            new() { ExecutablePath = Installed.Find(Program), Args = ["--disable-gpu", "--disable-quic"] });
        var page = await browser.NewPageAsync(
            new() { ViewportSize = new() { Width = width, Height = 900 }, TimezoneId = "Asia/Tokyo" });
        var chromium = new Chromium(playwright, page, url);
        await page.GotoAsync(url);
        return chromium;
    }

    public Task WaitForTextAsync(string text) => Page.GetByText(text).First.WaitForAsync();

    public Task WaitForNoTextAsync(string text) =>
        Page.GetByText(text).First.WaitForAsync(new() { State = WaitForSelectorState.Hidden });

    public Task PressAsync(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button }).Last.ClickAsync();

    public Task FollowAsync(string link) => Page.GetByRole(AriaRole.Link, new() { Name = link }).First.ClickAsync();

    public ILocator Chart(string title) => Page.GetByLabel($"Chart: {title}").Locator(".u-over").First;

    public async Task DragAsync(ILocator element, float from, float to)
    {
        var box = (await element.BoundingBoxAsync())!;
        await Page.Mouse.MoveAsync(box.X + from, box.Y + (box.Height / 2));
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(box.X + to, box.Y + (box.Height / 2), new() { Steps = 4 });
        await Page.Mouse.UpAsync();
    }

    public async Task<string> DownloadAsync(string button)
    {
        var download = await Page.RunAndWaitForDownloadAsync(() => PressAsync(button));
        return await File.ReadAllTextAsync(await download.PathAsync());
    }

    public async ValueTask DisposeAsync()
    {
        await Page.Context.Browser!.DisposeAsync();
        _playwright.Dispose();
        Assert.Empty(_faults);
    }

    /// <summary>A refused or failed request is logged too, and the tests cause some.</summary>
    private static bool IsFault(IConsoleMessage message) =>
        message.Type == "error" && !message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal);

    private void Note(string text, bool isFault)
    {
        if (isFault)
        {
            _faults.Enqueue(text);
        }
    }
}
