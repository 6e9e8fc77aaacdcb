using System.Globalization;
using System.Text;
using Anomaly.Storage.Sql;
using Microsoft.Extensions.Logging;

namespace Anomaly.Storage.Loss;

/// <summary>The data folder's inventory.json, and its lost-TIME.json for each loss.</summary>
internal sealed class InventoryFiles(DataFolder folder, StoreHealth health, ILogger<InventoryFiles> log)
{
    private readonly string _inventory = folder.PathOf("inventory.json");

    private string Title => $"The file {_inventory}";

    public DatabaseInventory? ReadInventory() => File.Exists(_inventory) ? Read<DatabaseInventory>(_inventory) : null;

    /// <returns>The reports that the operator has not deleted yet, by path.</returns>
    public SortedDictionary<string, DatabaseLoss> ReadLosses()
    {
        var losses = new SortedDictionary<string, DatabaseLoss>(StringComparer.Ordinal);
        foreach (var path in Directory.GetFiles(folder.Path, "lost-*.json"))
        {
            if (Read<DatabaseLoss>(path) is { } loss)
            {
                losses[path] = loss;
            }
        }

        return losses;
    }

    public string PathOf(DatabaseLoss loss) => folder.PathOf(
        string.Create(CultureInfo.InvariantCulture, $"lost-{loss.Noticed.UtcDateTime:yyyyMMdd'T'HHmmss.fff'Z'}.json"));

    /// <exception cref="Core.StoreUnavailableException">The folder has failed, which has been reported.</exception>
    public void Save(DatabaseInventory inventory) => Replace(_inventory, VersionedJson.Write(inventory));

    /// <exception cref="Core.StoreUnavailableException">The folder has failed, which has been reported.</exception>
    public void Save(DatabaseLoss loss) => Replace(PathOf(loss), VersionedJson.Write(loss));

    private T? Read<T>(string path)
        where T : class
    {
        var cause = "it is damaged or of another version";
        try
        {
            if (VersionedJson.Read<T>(File.ReadAllText(path)) is { } content)
            {
                return content;
            }
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            cause = failure.Message;
        }

        log.LogWarning("The file {Path} is ignored: {Cause}", path, cause);
        return null;
    }

    private void Replace(string path, string json)
    {
        var draft = _inventory + ".draft";
        try
        {
            using (var file = File.Create(draft))
            {
                file.Write(Encoding.UTF8.GetBytes(json));
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw health.Failed(Title, failure.Message, failure);
        }

        health.Succeeded(Title);
    }
}
