using Fuzz;
using SharpFuzz;

// Each target, with the inputs that AFL++ starts from.
Dictionary<string, (Action<byte[]> Check, string[] Seeds)> targets = new()
{
    ["strict"] = (CoreTargets.Strict, ["text/html; charset=utf-8", "*/*+json;q=0.5;a=\"b\\\"\" (c (d))", "a/b;\r\n\tc={d};c=e;charset=\"x\""]),
    ["lenient"] = (CoreTargets.Lenient, ["text/html; charset=utf-8", " a/b;c;d=e f;g=\"h\\"]),
    ["content-type"] = (CoreTargets.ContentType, ["text/html;charset=gbk, text/html;a=\"1,2\", */*"]),
    ["negotiators"] = (CoreTargets.Negotiators, ["text/html,application/*+json;q=0.9, *;q=.2, text/csv;v=1;charset=utf-8 (a,b)", "en-GB, x-gzip;q=0, identity, utf-8, *"]),
    ["charsets"] = (ResponseTargets.Charsets, ["text/html\n<!-- --><meta http-equiv='content-type' content='a;charset=sjis'>", "text/xml\n<?xml encoding='gbk'?><a/>", "application/json; charset='latin1'\n{\0}\0"]),
    ["items"] = (ResponseTargets.Items, ["[1, \"a\\\"\", {\"b\":[null]}]", "\u001E1\n\u001E{}\n", "data: 1\r\n\r\n"]),
    ["templates"] = (UrlTargets.Templates, ["https://{v}:1/a/{v}.b?c={v}#{{d}}\nvalue", "/{v}/x\n.", "{v}://h/\nhttp"]),
    ["url-patterns"] = (UrlTargets.Patterns, ["https://*.example.com:*/v1/*/a\nhttps://a.example.com/v1/b/a", "*://[::1]*\nhttp://[::1]:1/"]),
};

switch (args)
{
    case ["seed", string folder]:
        foreach (var (name, target) in targets)
        {
            string seeds = Directory.CreateDirectory(Path.Combine(folder, name)).FullName;
            foreach (var (index, seed) in target.Seeds.Index())
            {
                File.WriteAllText(Path.Combine(seeds, $"{index}"), seed);
            }
        }

        break;
    case [string name]:
        Fuzzer.OutOfProcess.Run(stream =>
        {
            using var input = new MemoryStream();
            stream.CopyTo(input);
            targets[name].Check(input.ToArray());
        });
        break;
    case [string name, .. string[] files]:
        Array.ForEach(files, file => targets[name].Check(File.ReadAllBytes(file)));
        break;
    default:
        Console.Error.WriteLine($"Give a target ({string.Join(", ", targets.Keys)}) and the files to replay.");
        return 2;
}

return 0;
