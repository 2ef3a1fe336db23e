# Prints, as a JSON list, what Ruby makes of each file that is named on stdin. Null is a parse error.
require 'json'
require 'ripper'

# Ripper gives each token with its line and column, which stripping changes.
def without_places(node)
  return node unless node.is_a?(Array)
  node.size == 2 && node.all?(Integer) ? nil : node.map { |child| without_places(child) }
end

def read_ruby(text)
  tree = Ripper.sexp(text)
  tree && [without_places(tree), text[/^__END__\r?\n(.*)/m, 1]].inspect
end

def read_asciidoc(text)
  require 'asciidoctor'
  Asciidoctor::LoggerManager.logger = Asciidoctor::NullLogger.new
  Asciidoctor.convert(text)
end

puts JSON.dump($stdin.readlines(chomp: true).map { |path| send("read_#{ARGV[0]}", File.read(path, encoding: 'BOM|UTF-8')) })
