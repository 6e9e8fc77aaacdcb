using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Anomaly.Ingest;

/// <summary>
/// The one place where bytes become text. A byte-order mark decides; without one, the first bytes distinguish UTF-16
/// from UTF-8, and text that is neither is read as Windows-1252. All that we parse is ASCII in every such code page.
/// </summary>
internal static class TextDecoding
{
    private const int BufferSize = 32 * 1024;
    private const int Utf16SampleLength = 512;

    private static readonly Encoding Legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1;

    public static StreamReader Open(Stream stream) =>
        Open(stream, stream is PeekableStream peekable ? peekable.Head : default);

    public static string[] LinesOf(ReadOnlySpan<byte> head)
    {
        using var reader = Open(new MemoryStream(head.ToArray()), head);
        return reader.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }

    private static StreamReader Open(Stream stream, ReadOnlySpan<byte> head) =>
        new(stream, EncodingOf(head), detectEncodingFromByteOrderMarks: true, BufferSize, leaveOpen: true);

    private static Encoding EncodingOf(ReadOnlySpan<byte> head)
    {
        if (IsMostlyZero(head, offset: 1) != IsMostlyZero(head, offset: 0))
        {
            return IsMostlyZero(head, offset: 1) ? Encoding.Unicode : Encoding.BigEndianUnicode;
        }

        return Utf8.IsValid(head) || IsUtf8CutShort(head) ? Encoding.UTF8 : Legacy;
    }

    private static bool IsUtf8CutShort(ReadOnlySpan<byte> head) =>
        Utf8.ToUtf16(head, new char[head.Length], out _, out _, replaceInvalidSequences: false, isFinalBlock: false)
            == OperationStatus.NeedMoreData;

    private static bool IsMostlyZero(ReadOnlySpan<byte> head, int offset)
    {
        var length = Math.Min(head.Length, Utf16SampleLength);
        var zeros = 0;
        for (var index = offset; index < length; index += 2)
        {
            zeros += head[index] == 0 ? 1 : 0;
        }

        return zeros > length / 4;
    }
}
