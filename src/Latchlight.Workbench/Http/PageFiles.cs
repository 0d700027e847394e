using System.Reflection;

namespace Latchlight.Workbench;

/// <summary>Serves the page from the tool's own resources, each under a route of its own. No request reaches the disk.</summary>
internal static class PageFiles
{
    private const string Folder = "Page/";

    public static void Map(Router router)
    {
        Assembly tool = typeof(PageFiles).Assembly;
        string[] resources = tool.GetManifestResourceNames();
        foreach (string resource in resources.Where(name => name.StartsWith(Folder, StringComparison.Ordinal)))
        {
            string name = resource[Folder.Length..];
            using var reader = new StreamReader(tool.GetManifestResourceStream(resource)!);
            string text = reader.ReadToEnd();
            router.Map("GET", name == "index.html" ? "/" : $"/{name}", exchange => exchange.Reply(TypeOf(name), text));
        }
    }

    private static string TypeOf(string name) => Path.GetExtension(name) switch
    {
        ".html" => "text/html",
        ".css" => "text/css",
        ".js" => "text/javascript",
        ".svg" => "image/svg+xml",
        _ => "text/plain",
    };
}
