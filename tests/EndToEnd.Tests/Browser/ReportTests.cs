using Microsoft.Playwright;

namespace Anomaly.EndToEnd.Tests.Browser;

public sealed class ReportTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();

    private string Report => _scratch.PathOf("report.html");

    public void Dispose() => _scratch.Dispose();

    [FactWith(Chromium.Program)]
    public async Task A_report_leads_from_its_overview_to_each_incident_in_local_time()
    {
        await new AnomalyProcess("detect", SampleFixture.FlowsPath, "--report", Report).OutputAsync();
        await using var browser = await Chromium.OpenAsync(new Uri(Report).AbsoluteUri);

        await browser.WaitForTextAsync("4 incidents in link.csv.zst");
        await browser.Chart("Flow records").WaitForAsync();
        await browser.FollowAsync("NTP amplification at 100.64.198.140");
        await browser.WaitForTextAsync("22:32:00 GMT+9");
        await browser.WaitForTextAsync("udp/123");

        Assert.StartsWith("start,end,src_ip", await browser.DownloadAsync("as CSV"), StringComparison.Ordinal);
        Assert.Equal(0, await browser.Page.GetByRole(AriaRole.Button, new() { Name = "Ban" }).CountAsync());
    }

    [FactWith(Chromium.Program)]
    public async Task Markup_in_the_names_of_a_file_and_a_column_stays_text()
    {
        const string Column = "</script></noscript><!--<img src=x onerror=alert(1)>";
        var input = _scratch.PathOf("<i>series.csv");
        var rows = Enumerable.Range(0, 600).Select(row =>
            $"{1_772_409_600 + (300 * row)},{(row is >= 500 and < 512 ? 9000 : 1000 + (row * 37 % 50))}");
        await File.WriteAllLinesAsync(input, rows.Prepend($"time,{Column}"));
        await new AnomalyProcess("detect", input, "--report", Report).OutputAsync();
        await using var browser = await Chromium.OpenAsync(new Uri(Report).AbsoluteUri);

        await browser.WaitForTextAsync("1 incident in <i>series.csv");
        await browser.FollowAsync(Column);
        await browser.WaitForTextAsync("Why it was reported");
        await browser.Chart(Column).WaitForAsync();

        Assert.Equal(0, await browser.Page.Locator("img").CountAsync());
        Assert.DoesNotContain("<img", await File.ReadAllTextAsync(Report), StringComparison.Ordinal);
    }
}
