package cli

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/tentrand/tentrand/internal/kernel"
	"github.com/tentrand/tentrand/source"
)

// version is the module's, where the build has recorded one.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "devel"
}

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Show the version, and the kernel chosen on this machine",
		Args:  cobra.NoArgs, ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			kernels := source.Kernels()
			text := fmt.Sprintf("tentrand %s\nstream   version 1\nkernel   %s (available: %s)\n",
				version(), kernels[0], commas(kernels))
			for _, line := range kernel.PassedOver() {
				text += "note     " + line + "\n"
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "%sgo       %s %s/%s\n",
				text, runtime.Version(), runtime.GOOS, runtime.GOARCH)
			return failed(err)
		},
	}
}

func enginesCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "engines",
		Short:   "List the generators, with the whiteners and flags that each takes",
		Example: "  tentrand engines",
		Args:    cobra.NoArgs, ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			t := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			fmt.Fprintln(t, "engine\twhiteners, default first\tflags besides --seed\twhat it is")
			for _, e := range source.Engines() {
				flags := strings.NewReplacer("slope", "mu", ", ", " --").Replace("--" + e.Settings.String())
				fmt.Fprintf(t, "%s\t%s\t%s\t%s\n", e.Name, commas(e.Whitenings), flags, e.Summary)
			}
			return failed(t.Flush())
		},
	}
}

func commas[T any](items []T) string { return strings.Join(texts(items), ", ") }
