using System.Data.Common;

namespace Anomaly.Host.Storage.Sql;

/// <summary>The little in which SQLite and PostgreSQL differ.</summary>
internal interface IDatabaseEngine : IDisposable
{
    /// <summary>"sqlite" or "postgresql".</summary>
    string Kind { get; }

    /// <summary>Where the database is, without any secret.</summary>
    string Place { get; }

    Task<DbConnection> OpenAsync(CancellationToken cancellation);

    /// <summary>Begins a transaction that waits for any other of its kind, in whichever process.</summary>
    Task<DbTransaction> BeginAloneAsync(DbConnection connection);

    /// <summary>The bytes that all rows take now; null where the database cannot tell that cheaply.</summary>
    Task<long?> UsedBytesAsync(DbConnection connection);

    /// <summary>Gives some of the room of deleted rows back to the disk.</summary>
    /// <returns>True if there is more to give.</returns>
    Task<bool> ShrinkAsync(DbConnection connection);

    /// <summary>The cause in an operator's words, with the remedy where there is one.</summary>
    string Explain(Exception failure);
}
