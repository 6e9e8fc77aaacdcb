using Anomaly.Storage.Sql;

namespace Anomaly.Storage.Blobs;

/// <summary>Stores blobs as files. SQLite has one writer, and an incident must not wait behind a large model.</summary>
internal sealed class FileBlobBackend(DataFolder folder, StoreHealth health) : IBlobBackend, IDisposable
{
    private readonly string _path = folder.PathOf("blobs");
    private readonly SemaphoreSlim _writing = new(1);

    private string Title => $"The folder {_path}";

    public async Task<byte[]?> ReadAsync(string name, CancellationToken cancellation)
    {
        try
        {
            return await File.ReadAllBytesAsync(PathOf(name), cancellation);
        }
        catch (IOException missing) when (missing is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw health.Failed(Title, failure.Message, failure);
        }
    }

    public async Task ReplaceAsync(string name, byte[] content, CancellationToken cancellation)
    {
        await ChangeAsync(() => Replace(PathOf(name), content), cancellation);

        // Small blobs may still fit on a disk that has no room for the large ones.
        health.Succeeded(Title, recoveryDelay: TimeSpan.FromMinutes(1));
    }

    public Task RenameAsync(string name, string newName, CancellationToken cancellation) => ChangeAsync(
        () =>
        {
            if (File.Exists(PathOf(name)))
            {
                File.Move(PathOf(name), PathOf(newName), overwrite: true);
            }
        },
        cancellation);

    public void Dispose() => _writing.Dispose();

    private string PathOf(string name) => Path.Combine(_path, Uri.EscapeDataString(name) + ".blob");

    private void Replace(string path, byte[] content)
    {
        Directory.CreateDirectory(_path);
        var draft = Path.Combine(_path, "draft");
        try
        {
            using (var file = File.Create(draft))
            {
                file.Write(content);
                file.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private async Task ChangeAsync(Action change, CancellationToken cancellation)
    {
        await _writing.WaitAsync(cancellation);
        try
        {
            await Task.Run(change, cancellation);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw health.Failed(Title, failure.Message, failure);
        }
        finally
        {
            _writing.Release();
        }
    }
}
