using Anomaly.Core;

namespace Anomaly.Ingest;

/// <summary>Addresses from <paramref name="First"/> to <paramref name="Last"/> that one AS announces.</summary>
internal readonly record struct AsRange(UInt128 First, UInt128 Last, uint System)
{
    public static AsRange Of(Prefix prefix, uint system) => new(prefix.First.Bits, prefix.Last.Bits, system);
}

/// <summary>Maps addresses to AS numbers, and fills them in for flows that have none.</summary>
public sealed class AsTable
{
    /// <summary>Several times the number of prefixes on the internet.</summary>
    internal const int MaxRanges = 8_000_000;

    // The AS from each boundary up to the next; zero where there is none.
    private readonly UInt128[] _boundaries;
    private readonly uint[] _systems;

    /// <summary>Where ranges are nested, the inner one wins.</summary>
    private AsTable(List<AsRange> ranges)
    {
        var steps = new List<(UInt128 From, uint System)> { (0, 0) };
        var enclosing = new Stack<AsRange>();
        foreach (var range in ranges.OrderBy(range => range.First).ThenByDescending(range => range.Last))
        {
            CloseRangesBefore(range.First, enclosing, steps);
            enclosing.Push(range);
            AddStep(steps, range.First, range.System);
        }

        CloseRangesBefore(UInt128.MaxValue, enclosing, steps);
        _boundaries = [.. steps.Select(step => step.From)];
        _systems = [.. steps.Select(step => step.System)];
    }

    /// <summary>Reads a MaxMind DB, or a table of prefixes or of address ranges. Either may be compressed.</summary>
    /// <exception cref="InputException">The file cannot be read, or is neither.</exception>
    public static AsTable Load(string path)
    {
        using var content = InputContent.Open(InputFile.At(path, length: null), new ByteCounter(), default);
        var ranges = AsTableTextParser.Recognises(content)
            ? AsTableTextParser.Read(content)
            : MaxMindAsDatabase.Read(content);
        var bounded = ranges.Take(MaxRanges + 1).ToList();
        return (bounded.Count, content.Damage) switch
        {
            (_, { } damage) => throw new InputException($"{path}: {damage}"),
            (0, _) => throw new InputException($"{path}: it holds no AS numbers"),
            ( > MaxRanges, _) => throw new InputException($"{path}: it has more than {MaxRanges} ranges"),
            _ => new AsTable(bounded),
        };
    }

    /// <summary>Zero when unknown.</summary>
    public uint SystemOf(Address address)
    {
        var index = _boundaries.AsSpan().BinarySearch(address.Bits);
        return _systems[index >= 0 ? index : ~index - 1];
    }

    internal void FillAsNumbers(FlowBatch batch)
    {
        foreach (ref var flow in batch.Flows)
        {
            flow.SourceAs = flow.SourceAs == 0 ? SystemOf(flow.Source) : flow.SourceAs;
            flow.DestinationAs = flow.DestinationAs == 0 ? SystemOf(flow.Destination) : flow.DestinationAs;
        }
    }

    private static void CloseRangesBefore(UInt128 address, Stack<AsRange> enclosing, List<(UInt128, uint)> steps)
    {
        while (enclosing.TryPeek(out var closing) && closing.Last < address)
        {
            // Ranges that overlap without nesting may have ended too, lower on the stack.
            while (enclosing.TryPeek(out var ended) && ended.Last <= closing.Last)
            {
                enclosing.Pop();
            }

            AddStep(steps, closing.Last + 1, enclosing.TryPeek(out var outer) ? outer.System : 0);
        }
    }

    private static void AddStep(List<(UInt128 From, uint System)> steps, UInt128 from, uint system)
    {
        if (steps[^1].From == from)
        {
            steps[^1] = (from, system);
        }
        else if (steps[^1].System != system)
        {
            steps.Add((from, system));
        }
    }
}
