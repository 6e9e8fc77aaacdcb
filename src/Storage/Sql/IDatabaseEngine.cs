using System.Data.Common;

namespace Anomaly.Storage.Sql;

/// <summary>The few operations in which SQLite and PostgreSQL differ.</summary>
internal interface IDatabaseEngine : IDisposable
{
    /// <summary>"sqlite" or "postgresql".</summary>
    string Kind { get; }

    /// <summary>Where the database is, without any secret.</summary>
    string Location { get; }

    Task<DbConnection> OpenAsync(CancellationToken cancellation);

    /// <summary>Begins a transaction that waits for any other exclusive transaction, in any process.</summary>
    Task<DbTransaction> BeginExclusiveAsync(DbConnection connection);

    /// <summary>The bytes that all rows use now; null if the database cannot report that cheaply.</summary>
    Task<long?> UsedBytesAsync(DbConnection connection);

    /// <summary>Returns some of the space of deleted rows to the file system.</summary>
    /// <returns>True if there is more space to return.</returns>
    Task<bool> ShrinkAsync(DbConnection connection);

    /// <summary>Describes a failure for the operator, with the remedy if there is one.</summary>
    string Explain(Exception failure);
}
