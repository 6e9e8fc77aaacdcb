using System.Formats.Tar;
using System.IO.Compression;
using System.Net.Http.Json;

namespace Anomaly.EndToEnd.Tests.Service;

public sealed class DatabaseLossTests
{
    [FactWith("true")]
    public async Task An_emptied_database_is_reported_with_its_bans_until_the_report_is_deleted()
    {
        await using var service = await new RunningService(
            "--networks", "100.64.0.0/16", "--notify-script", Installed.Find("true")!).StartAsync();
        for (var host = 1; host <= 40; host++)
        {
            using var ban = await service.Http.PostAsJsonAsync("/api/v1/bans", new { prefix = $"100.64.0.{host}" });
            ban.EnsureSuccessStatusCode();
        }

        var inventory = Path.Combine(service.DataFolder, "inventory.json");
        await service.UntilAsync("the inventory", () => File.ReadAllText(inventory).Contains("100.64.0.40"));
        await service.KillAsync();
        await File.WriteAllBytesAsync(Path.Combine(service.DataFolder, "anomaly.db"), []);

        await service.StartAsync();

        Assert.Matches("error: .*anomaly.db was deleted or emptied", await LogAsync(service));
        Assert.Contains("including 40 of the bans. Their routes may still be announced", await ProblemsAsync(service));
        var report = Assert.Single(Directory.GetFiles(service.DataFolder, "lost-*.json"));
        Assert.Contains("100.64.0.40", await File.ReadAllTextAsync(report));
        File.Delete(report);
        Assert.DoesNotContain("anomaly.db", await ProblemsAsync(service));
    }

    [Fact]
    public async Task A_folder_of_the_first_release_shows_that_it_had_a_database()
    {
        await using var service = new RunningService();
        var archive = Repository.PathOf("tests/EndToEnd.Tests/Promises/data/0.1.0.tar.gz");
        await using var packed = new GZipStream(File.OpenRead(archive), CompressionMode.Decompress);
        await TarFile.ExtractToDirectoryAsync(packed, Path.GetDirectoryName(service.DataFolder)!, false);
        File.Delete(Path.Combine(service.DataFolder, "anomaly.db"));

        await service.StartAsync();

        Assert.Contains("Routes of its bans may still be announced", await ProblemsAsync(service));
    }

    private static async Task<string> LogAsync(RunningService service)
    {
        await service.UntilLoggedAsync("anomaly.db");
        return service.Log;
    }

    private static async Task<string> ProblemsAsync(RunningService service) =>
        (await service.StatusAsync("problems")).GetRawText();
}
