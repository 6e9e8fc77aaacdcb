using Anomaly.Core;
using Anomaly.Storage.Sql;
using Microsoft.Extensions.Logging;

namespace Anomaly.Storage.Loss;

/// <summary>
/// Lists each loss of the database as a problem until the operator deletes its report. A restart does not clear it,
/// because a supervisor may restart the service before anyone has looked.
/// </summary>
internal sealed class LossReports(IDatabaseEngine engine, InventoryFiles files, ILogger<LossReports> log)
    : IStatusSource
{
    private volatile string[] _unsaved = [];
    private volatile (string Path, string Problem)[] _saved = [];
    private volatile string[] _whileRunning = [];
    private DatabaseLoss? _new;

    public IEnumerable<(string Key, object? Value)> Status() => [];

    public IEnumerable<string> Problems() =>
    [
        .. _saved.Where(report => File.Exists(report.Path)).Select(report => report.Problem),
        .. _unsaved,
        .. _whileRunning,
    ];

    /// <summary>Takes up the reports of earlier runs.</summary>
    public void Load()
    {
        _saved = [.. files.ReadLosses().Select(each => (each.Key, each.Value.Describe(engine.Location, each.Key)))];
        foreach (var (_, problem) in _saved)
        {
            log.LogWarning("{Problem}", problem);
        }
    }

    public void Add(DatabaseLoss loss)
    {
        _new = loss;
        _unsaved = [loss.Describe(engine.Location, files.PathOf(loss))];
        log.LogError("{Problem}", _unsaved[0]);
    }

    /// <exception cref="StoreUnavailableException">The folder has failed, which has been reported.</exception>
    public void SaveNew()
    {
        if (_new is not null)
        {
            files.Save(_new);
            _saved = [.. _saved, (files.PathOf(_new), _unsaved[0])];
            _unsaved = [];
            _new = null;
        }
    }

    /// <summary>SQLite goes on writing to a deleted file without an error.</summary>
    public void CheckFile()
    {
        if (_whileRunning.Length > 0 || new FileInfo(engine.Location) is { Exists: true, Length: > 0 })
        {
            return;
        }

        _whileRunning =
        [
            $"The database {engine.Location} was deleted or emptied while the service runs. Its bans, incidents, "
            + "verdicts and silences are lost at the next start, and routes may still be announced then. Save the "
            + "output of 'anomaly bans', stop the service, and restore a backup.",
        ];
        log.LogError("{Problem}", _whileRunning[0]);
    }
}
