using System.Collections.Concurrent;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Anomaly.EndToEnd.Tests;

/// <summary>One file uses a type or a member that another declares. Paths are relative to src.</summary>
internal sealed record SourceReference(string From, string To);

/// <summary>Asks the compiler which files of a project use which.</summary>
internal static class SourceReferences
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly ConcurrentDictionary<string, HashSet<SourceReference>> ByProject = [];

    public static HashSet<SourceReference> In(string project) => ByProject.GetOrAdd(project, Find);

    private static HashSet<SourceReference> Find(string project)
    {
        var compilation = Compile(project);
        var references =
            from tree in compilation.SyntaxTrees
            let model = compilation.GetSemanticModel(tree)
            from name in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where !name.IsVar
            let declaredIn = FileOf(model.GetSymbolInfo(name).Symbol)
            where declaredIn is not null
            select new SourceReference(tree.FilePath, declaredIn);
        var found = references.ToHashSet();
        Assert.NotEmpty(found);
        return found;
    }

    private static CSharpCompilation Compile(string project)
    {
        var root = Repository.PathOf("src");
        var trees = Directory.GetFiles(Path.Combine(root, project), "*.cs", SearchOption.AllDirectories)
            .Select(file => CSharpSyntaxTree.ParseText(
                File.ReadAllText(file), path: Path.GetRelativePath(root, file).Replace('\\', '/')));
        var name = project == "Host" ? "anomaly" : $"Anomaly.{project}";
        var libraries = $"{AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")}".Split(Path.PathSeparator)
            .Where(path => Path.GetFileNameWithoutExtension(path) != name)
            .Select(path => MetadataReference.CreateFromFile(path));
        return CSharpCompilation.Create(name, trees.Append(CSharpSyntaxTree.ParseText(ImplicitUsings)), libraries);
    }

    /// <summary>A partial type belongs to its main file, not to the part in the Compatibility folder.</summary>
    private static string? FileOf(ISymbol? symbol) => symbol is null or INamespaceSymbol
        ? null
        : symbol.OriginalDefinition.Locations
            .Select(location => location.SourceTree?.FilePath)
            .OfType<string>()
            .MinBy(file => file.Contains("/Compatibility/", StringComparison.Ordinal));
}
