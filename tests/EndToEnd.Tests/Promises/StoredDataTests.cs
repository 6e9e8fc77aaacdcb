using System.Formats.Tar;
using System.IO.Compression;
using System.Text.Json;
using Anomaly.EndToEnd.Tests.Service;

namespace Anomaly.EndToEnd.Tests.Promises;

/// <summary>Opens the data folders that <c>make-data-folder</c> has had each version write.</summary>
public sealed class StoredDataTests
{
    private static readonly string Folder = Repository.PathOf("tests/EndToEnd.Tests/Promises/data");

    public static TheoryData<string> Archives { get; } =
        [.. Directory.GetFiles(Folder, "*.tar.gz").Select(path => Path.GetFileName(path))];

    [TheoryWith("true")]
    [MemberData(nameof(Archives))]
    public async Task An_earlier_version_s_folder_gives_the_answers_that_it_gave_then(string archive)
    {
        // With the longest retention, which keeps a folder whole for ten years.
        await using var service = new RunningService(
            "--clock", "exporter", "--retention", "3660d", "--networks", "100.64.0.0/16",
            "--notify-script", Installed.Find("true")!);
        var unpacked = Path.GetDirectoryName(service.DataFolder)!;
        await using var packed = new GZipStream(File.OpenRead($"{Folder}/{archive}"), CompressionMode.Decompress);
        await TarFile.ExtractToDirectoryAsync(packed, unpacked, overwriteFiles: false);

        await service.StartAsync();
        await service.UntilAsync("the models", async () =>
            (await service.StatusAsync("partitions")).GetArrayLength() > 0);

        var answers = JsonElement.Parse(await File.ReadAllTextAsync(Path.Combine(unpacked, "answers.json")));
        foreach (var answer in answers.EnumerateObject())
        {
            AssertHolds(answer.Value, await service.GetAsync($"/api/v1/{answer.Name}"), answer.Name);
        }

        Assert.Equal(0, (await service.GetAsync("/api/v1/methods")).Count("warm_up_bins_left"));
        Assert.Equal(0, await service.StopAsync());
        Assert.DoesNotMatch("warning:|error:", service.Log);
        Assert.Empty(Directory.GetFiles(service.DataFolder, "*.damaged*", SearchOption.AllDirectories));
    }

    /// <summary>An object may have gained keys; nothing else may differ.</summary>
    private static void AssertHolds(JsonElement then, JsonElement now, string path)
    {
        switch (then.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (var key in then.EnumerateObject())
                {
                    Assert.True(now.TryGetProperty(key.Name, out var value), $"{path}.{key.Name} is gone");
                    AssertHolds(key.Value, value, $"{path}.{key.Name}");
                }

                break;
            case JsonValueKind.Array:
                Assert.Equal((path, then.GetArrayLength()), (path, now.GetArrayLength()));
                foreach (var (index, item) in then.EnumerateArray().Index())
                {
                    AssertHolds(item, now[index], $"{path}[{index}]");
                }

                break;
            default:
                Assert.True(JsonElement.DeepEquals(then, now), $"{path} was {then}, and is {now}");
                break;
        }
    }
}
