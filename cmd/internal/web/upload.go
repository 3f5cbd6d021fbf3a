package web

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"

	"github.com/capplan/capplan/cmd/internal/web/internal/uploads"
)

// receive saves the files of a form, and leads to the page for them under prefix,
// with the same query.
func (s *Server) receive(prefix string) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		r.Body = http.MaxBytesReader(w, r.Body, s.uploadLimit)
		form, err := r.MultipartReader()
		if err != nil {
			return badRequest("No file arrived. Go back, and choose one.")
		}
		upload, err := s.uploads.Receive(form)
		switch {
		case errors.As(err, new(*http.MaxBytesError)):
			return &refusal{http.StatusRequestEntityTooLarge, "That is too large",
				fmt.Sprintf("The workbench takes up to %d MB at once. Keep only the tables that are needed, in a new file.", s.uploadLimit>>20)}
		case errors.Is(err, uploads.ErrEmpty), errors.Is(err, uploads.ErrTooMany), errors.Is(err, uploads.ErrBroken):
			return badRequest("%v. Go back, and choose again.", err)
		case err != nil:
			return err
		}
		next := url.URL{Path: prefix + upload.ID, RawQuery: r.URL.Query().Encode()}
		return redirect(w, r, next.String())
	}
}

// Offer takes in a workbook or CSV files as if they had been dropped on the page,
// and returns the address at which they are reviewed.
func (s *Server) Offer(paths []string) (string, error) {
	upload, err := s.uploads.Copy(paths)
	if err != nil {
		return "", err
	}
	return "/import/" + upload.ID, nil
}

func (s *Server) upload(r *http.Request) (*uploads.Upload, error) {
	if upload := s.uploads.Find(r.PathValue("upload")); upload != nil {
		return upload, nil
	}
	return nil, notFound("These files are no longer held. Choose them again.")
}
