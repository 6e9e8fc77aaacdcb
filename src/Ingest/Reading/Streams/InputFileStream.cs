namespace Anomaly.Ingest;

/// <summary>
/// An input's bytes as they are stored. File errors become <see cref="InputException"/> here and nowhere further up,
/// where they could not be distinguished from the errors of a sink.
/// </summary>
internal sealed class InputFileStream(InputFile file, ByteCounter progress, CancellationToken cancellation)
    : ForwardOnlyStream(Open(file))
{
    public override int Read(Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            var count = Inner.Read(buffer);
            progress.Add(count);
            return count;
        }
        catch (Exception failure) when (InputException.IsFileFailure(failure))
        {
            throw InputException.ForFile(file.Name, failure);
        }
    }

    private static Stream Open(InputFile file)
    {
        try
        {
            return file.Open();
        }
        catch (Exception failure) when (InputException.IsFileFailure(failure))
        {
            throw InputException.ForFile(file.Name, failure);
        }
    }
}
