using Anomaly.Storage.Sql;
using Dapper;

namespace Anomaly.Storage.Blobs;

/// <summary>Stores blobs in the database, so that every node can read them.</summary>
internal sealed class DatabaseBlobBackend(Database database) : IBlobBackend
{
    public Task<byte[]?> ReadAsync(string name, CancellationToken cancellation) => database.RunAsync(
        connection => connection.ExecuteScalarAsync<byte[]>(
            "SELECT content FROM blobs WHERE name = @name", new { name }),
        cancellation);

    public Task ReplaceAsync(string name, byte[] content, CancellationToken cancellation) => database.WriteAsync(
        connection => connection.ExecuteAsync(
            """
            INSERT INTO blobs (name, content) VALUES (@name, @content)
            ON CONFLICT (name) DO UPDATE SET content = excluded.content
            """,
            new { name, content }),
        cancellation);

    public Task RenameAsync(string name, string newName, CancellationToken cancellation) => database.WriteAsync(
        connection => connection.ExecuteAsync(
            """
            DELETE FROM blobs WHERE name = @newName AND EXISTS (SELECT 1 FROM blobs WHERE name = @name);
            UPDATE blobs SET name = @newName WHERE name = @name
            """,
            new { name, newName }),
        cancellation);
}
